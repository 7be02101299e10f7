import { groupBy, sum, unique } from '../../collections.js';
import type { Contract } from '../../facts/contract-schema.js';
import { isBreak, staleUses } from '../../report/gate.js';
import type { Report } from '../../report/schema.js';
import { nameOf } from '../../text/paths.js';
import { truncate } from '../../text/phrases.js';
import { migrationPaths } from './summary.js';

/** One thing to look at. Its only key picks the sentence in partials/comment/highlight.hbs. */
export type Highlight = Record<string, object>;

const mostHighlights = 5;

/** Fewer new lines than this are not worth asking a test for. */
const untestedFrom = 15;

/** In order of urgency. */
const finders: ((report: Report) => Highlight[])[] = [
  secrets,
  brokenImports,
  breaks,
  lostData,
  cycles,
  widenedAccess,
  docsErrors,
  majorBumps,
  untested,
  newSurface,
  missingCompanions,
  unusualFiles,
];

export function findHighlights(report: Report): Highlight[] {
  const found = finders.map((find) => find(report));
  // Each kind gets a place before any kind gets a second, so that one cannot crowd out the rest.
  const byRound = found.flatMap((group) => group.map((highlight, round) => ({ highlight, round })));
  const chosen = new Set(
    byRound
      .toSorted((a, b) => Math.min(a.round, 1) - Math.min(b.round, 1))
      .slice(0, mostHighlights),
  );
  return byRound.filter((entry) => chosen.has(entry)).map(({ highlight }) => highlight);
}

function secrets(report: Report): Highlight[] {
  const [first, ...others] = report.secrets;
  return first
    ? [
        {
          secret: { place: `${first.path}:${first.line}`, rule: first.rule, others: others.length },
        },
      ]
    : [];
}

function brokenImports({ architecture, files }: Report): Highlight[] {
  return [...groupBy(architecture.brokenImports, ({ to }) => to)]
    .slice(0, 2)
    .map(([path, edges]) => ({
      brokenImport: {
        path,
        movedTo: files.find(({ oldPath }) => oldPath === path)?.path,
        importers: edges.map(({ from }) => from),
      },
    }));
}

function described({ name, detail, kind, path }: Contract): object {
  return { name: truncate(name, 120), detail: truncate(detail, 300), path, [kind]: true };
}

function breaks(report: Report): Highlight[] {
  const deleted = new Set(report.architecture.brokenImports.map(({ to }) => to));
  const all = report.contracts
    .filter((contract) => isBreak(contract) && !contract.destructive && !deleted.has(contract.path))
    .sort((a, b) => Number(staleUses(b).length > 0) - Number(staleUses(a).length > 0));
  // Names that broke in the same way share a line, unless each has uses of its own to point at.
  const alike = groupBy(all, (contract) =>
    staleUses(contract).length > 0 ? contract : contract.detail,
  );
  return [...alike.values()].slice(0, 3).flatMap(([contract, ...others], index) => {
    if (!contract) return [];
    const view = {
      ...described(contract),
      uses: contract.uses?.length ?? 0,
      stale: unique(staleUses(contract).map(({ path, line }) => `${path}:${line}`)),
      isPublic: contract.surface === 'public',
      alike: unique(others.map(({ name }) => truncate(name, 80))).filter(
        (name) => name !== contract.name,
      ),
      // The first is sure of a place, so it carries the count of all.
      total: index === 0 && alike.size > 3 ? all.length : 0,
    };
    return [{ breaks: view }];
  });
}

function lostData({ contracts }: Report): Highlight[] {
  return contracts
    .filter(({ destructive }) => destructive)
    .slice(0, 2)
    .map((contract) => ({
      lostData: { ...described(contract), irreversible: contract.reversible === false },
    }));
}

function cycles({ architecture }: Report): Highlight[] {
  const [cycle, ...others] = architecture.newCycles;
  if (!cycle) return [];
  return [
    {
      cycle: {
        steps: cycle.slice(0, 5),
        hidden: Math.max(0, cycle.length - 5),
        start: cycle[0],
        others: others.length,
      },
    },
  ];
}

function widenedAccess({ contracts }: Report): Highlight[] {
  const [first, ...others] = contracts.filter((contract) => contract.widens && !isBreak(contract));
  return first
    ? [
        {
          access: {
            ...described(first),
            namesFile: first.detail.includes(nameOf(first.path)),
            others: others.length,
          },
        },
      ]
    : [];
}

function docsErrors({ docs }: Report): Highlight[] {
  const urgent = docs.findings.filter(
    ({ severity, rule, acknowledged }) =>
      !acknowledged && (severity === 'error' || rule === 'stale-reference'),
  );
  return [...groupBy(urgent, ({ rule }) => rule === 'stale-reference').values()].flatMap(
    ([first, ...others]) =>
      first
        ? [
            {
              docs: {
                place: `${first.path}:${first.line}`,
                message: truncate(first.message, 300),
                others: others.length,
              },
            },
          ]
        : [],
  );
}

function majorBumps({ contracts }: Report): Highlight[] {
  const [first, ...others] = contracts.filter(
    ({ kind, bump, development }) => kind === 'dependency' && bump === 'major' && !development,
  );
  if (!first) return [];
  const alsoBumped = unique(others.map(({ name }) => name)).filter((name) => name !== first.name);
  return [
    {
      majorBump: { name: first.name, before: first.before, after: first.after, others: alsoBumped },
    },
  ];
}

function untested({ architecture, files, contracts }: Report): Highlight[] {
  // A migration is run by its tool and never imported.
  const migrations = migrationPaths(contracts);
  const paths = new Set(architecture.untested.filter((path) => !migrations.has(path)));
  const unseen = files.filter(({ path }) => paths.has(path)).sort((a, b) => b.added - a.added);
  const lines = sum(unseen.map(({ added }) => added));
  return lines >= untestedFrom && architecture.testsTraced
    ? [{ untested: { paths: unseen.map(({ path }) => path), lines } }]
    : [];
}

function newSurface({ contracts }: Report): Highlight[] {
  const added = contracts.filter((contract) => contract.change === 'added' && !isBreak(contract));
  const dependencies = unique(
    added
      .filter(({ kind, development }) => kind === 'dependency' && !development)
      .map(({ name }) => name),
  );
  const variables = unique(added.filter(({ kind }) => kind === 'env').map(({ name }) => name));
  return [
    ...(dependencies.length > 0 ? [{ newDependencies: { names: dependencies } }] : []),
    ...(variables.length > 0 ? [{ newVariables: { names: variables } }] : []),
  ];
}

function missingCompanions({ likelihood }: Report): Highlight[] {
  return likelihood.missingCompanions.slice(0, 1).map((companion) => ({ companion }));
}

/** Changes that GitHub's diff shows as next to nothing. */
function unusualFiles({ files }: Report): Highlight[] {
  const live = files.filter(({ status, kind }) => status !== 'deleted' && kind !== 'test');
  const groups = {
    submodules: live.filter(({ type }) => type === 'submodule'),
    links: live.filter(({ type }) => type === 'symlink'),
    executables: live.filter(({ mode }) => mode === '100755'),
  };
  return Object.entries(groups)
    .filter(([, group]) => group.length > 0)
    .map(([key, group]) => ({ [key]: { paths: group.map(({ path }) => path) } }));
}
