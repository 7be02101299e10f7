/** The facts of a change that does nothing, with `given` laid over them. */
export function factsWith({ architecture = {}, docs = [], ...given } = {}) {
  return {
    files: [],
    contracts: [],
    secrets: [],
    skipped: [],
    risk: { hardRules: [], level: 'A', total: 0 },
    likelihood: { missingCompanions: [] },
    architecture: {
      brokenImports: [],
      newCycles: [],
      untested: [],
      testsTraced: true,
      ...architecture,
    },
    docs: { findings: docs },
    ...given,
  };
}

export function contract(given = {}) {
  return {
    kind: 'function',
    name: 'send',
    path: 'api.ts',
    line: 3,
    change: 'changed',
    breaking: false,
    surface: 'internal',
    detail: 'changes',
    ...given,
  };
}

export function file(path, given = {}) {
  return { path, status: 'modified', kind: 'source', type: 'file', added: 1, ...given };
}

export function use(line, given = {}) {
  return { path: 'main.ts', line, updated: false, ...given };
}

export function docsFinding(given = {}) {
  return {
    rule: 'broken-link',
    severity: 'error',
    path: 'a.md',
    line: 2,
    message: 'Leads nowhere.',
    ...given,
  };
}
