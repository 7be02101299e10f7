import type { Side } from './side.js';
import { definitionIn, definitionOf, pathOf, type Term } from './term.js';

/** Ends reference cycles. */
const mostSteps = 16;

async function definitionAmong(side: Side, paths: readonly string[], name: string) {
  for (const path of paths) {
    if (name !== 'default' && !(await side.text(path))?.includes(name)) continue;
    const program = await side.programIfValid(path);
    const found = program && definitionIn(program.root, name);
    if (found) return found;
  }
  return undefined;
}

/** What `name` means in the module that `imported` names. */
async function exportOf(side: Side, imported: Term, name: string): Promise<Term | undefined> {
  const paths = side.graph.resolve(pathOf(imported), imported.type ?? '', [name]);
  const submodule = paths.find((path) =>
    `/${path.replace('/__init__', '')}`.endsWith(`/${name}.py`),
  );
  // `from .router import router` names something in the module; `from . import router`, the module.
  const isModule = submodule && imported.type?.split('.').at(-1) !== name;
  return isModule
    ? (await side.programIfValid(submodule))?.root
    : definitionAmong(side, paths, name);
}

async function memberOf(side: Side, term: Term, steps: number): Promise<Term | undefined> {
  if (!term.owner) return undefined;
  const owner = await follow(side, term.owner, steps);
  if (owner.kind === 'record') return owner.named.get(term.name);
  if (owner.kind === 'import') {
    const named = await exportOf(side, owner, term.name);
    return named ?? (await exportOf(side, owner, 'default'))?.value?.named.get(term.name);
  }
  // `settings = Settings()` has the defaults of its class.
  const scope = owner.kind === 'call' ? await follow(side, calleeOf(owner), steps) : owner;
  return scope.kind === 'function' ? undefined : definitionIn(scope, term.name);
}

async function step(side: Side, term: Term, steps: number): Promise<Term | undefined> {
  switch (term.kind) {
    case 'variable':
      return term.parent?.parameters.includes(term) ? undefined : term.value;
    case 'name':
      return (
        definitionOf(term) ??
        definitionAmong(side, side.siblingsOf(pathOf(term), term.name), term.name)
      );
    case 'member':
      return definitionOf(term, term.source) ?? memberOf(side, term, steps);
    case 'import':
      return term.name === '*' ? undefined : exportOf(side, term, term.name);
    default:
      return undefined;
  }
}

/** Follows names, members and imports as far as they lead without running anything. */
export async function follow(side: Side, term: Term, steps = mostSteps): Promise<Term> {
  const next = steps > 0 ? await step(side, term, steps - 1) : undefined;
  return next ? follow(side, next, steps - 1) : term;
}

/** As `follow`, and a whole CommonJS module stands for what it exports. */
export async function followValue(side: Side, term: Term): Promise<Term> {
  const found = await follow(side, term);
  const exported = found.kind === 'import' && (await exportOf(side, found, 'default'));
  return exported ? follow(side, exported) : found;
}

/** What a call calls, as a reference that can be followed. */
export function calleeOf(call: Term): Term {
  const source = call.owner ? `${call.owner.source}.${call.name}` : call.name;
  return { ...call, kind: call.owner ? 'member' : 'name', source };
}

/** The string that `term` is known to be. */
export async function textOf(
  side: Side,
  term: Term | undefined,
  steps = mostSteps,
): Promise<string | undefined> {
  if (!term || steps <= 0) return undefined;
  const found = await follow(side, term);
  if (found.kind === 'text') return found.name;
  if (found.kind !== 'join') return undefined;
  let joined = '';
  for (const item of found.items) {
    const part = await textOf(side, item, steps - 2);
    if (part === undefined || joined.length > 1000) return undefined;
    joined += part;
  }
  return joined;
}
