import { groupBy, sum, unique } from '../../collections.js';
import { migrationPaths, type Contract } from '../../facts/contract-schema.js';
import type { Report, ReportFile } from '../../report/schema.js';
import { truncate } from '../../text/phrases.js';

/** One clause of the summary. Its only key picks the wording in partials/comment/clause.hbs. */
export type Clause = Record<string, object>;

const mostClauses = 3;

/** What top-level files are filed under. As a place it says nothing, so the files are named. */
const unnamed = new Set(['root', 'src', 'lib']);

/** What the change does, in a few clauses, most telling first. */
export function summarise(report: Report): Clause[] {
  const subject = [...routeClauses(report), ...codeClauses(report)].slice(0, 2);
  const clauses = [...subject, ...structureClauses(report), ...dataClauses(report)];
  if (subject.length === 0) clauses.push(...dependencyClauses(report));
  return (clauses.length > 0 ? clauses : fileClauses(report)).slice(0, mostClauses);
}

function namesOf(items: { name: string }[]): string[] {
  return unique(items.map(({ name }) => truncate(name, 80)));
}

function byChange<Item extends Pick<Contract, 'change'>>(
  items: Item[],
): [Contract['change'], Item[]][] {
  const groups = groupBy(items, ({ change }) => change);
  return (['added', 'removed', 'changed'] as const).flatMap((change) => {
    const group = groups.get(change);
    return group ? [[change, group]] : [];
  });
}

function routeClauses({ contracts }: Report): Clause[] {
  return byChange(contracts.filter(({ kind }) => kind === 'route'))
    .slice(0, 1)
    .map(([change, routes]) => ({ [change]: { names: namesOf(routes) } }));
}

function codeClauses({ symbols, files, contracts, architecture }: Report): Clause[] {
  // A component that comes or goes has a clause of its own.
  const lasting = new Set(
    architecture.components.filter(({ status }) => status === 'modified').map(({ name }) => name),
  );
  const components = new Map(
    files.flatMap(({ path, component }) => (component ? [[path, component] as const] : [])),
  );
  const migrations = migrationPaths(contracts);
  const handlers = new Set(contracts.map(({ route }) => route?.handler));
  const whole = new Set(
    symbols.filter(({ change }) => change !== 'changed').map(({ name }) => name),
  );
  const holders = new Set(
    symbols.flatMap(({ name }) => (name.includes('.') ? [name.split('.', 1)[0]] : [])),
  );
  const telling = symbols
    .filter(
      ({ path, name }) => components.has(path) && !handlers.has(name) && !migrations.has(path),
    )
    // A new class stands for its methods, and a changed method for its class.
    .filter(({ name, change }) =>
      name.includes('.')
        ? !whole.has(name.split('.', 1)[0] ?? '')
        : change !== 'changed' || !holders.has(name),
    )
    .sort((a, b) => weight(b) - weight(a));

  const groups = byChange(telling).sort(([, a], [, b]) => sum(b.map(weight)) - sum(a.map(weight)));
  const clauses = groups.slice(0, 2).map(([change, group]) => ({
    change,
    names: namesOf(group),
    paths: group.map(({ path }) => path),
    places: unique(group.flatMap(({ path }) => components.get(path) ?? [])),
  }));
  return clauses.map(({ change, names, places, paths }, index) => {
    // "Adds a and changes b in X" names the place once.
    const repeated = clauses[index + 1]?.places.join() === places.join();
    if (repeated || !places.some((place) => lasting.has(place))) return { [change]: { names } };
    if (places.every((place) => unnamed.has(place))) {
      const shared = clauses.filter((clause) => clause.places.join() === places.join());
      return {
        [change]: { names, paths: unique([...paths, ...shared.flatMap((clause) => clause.paths)]) },
      };
    }
    return { [change]: { names, ...shortList(places) } };
  });
}

function weight({ added, deleted, exported, kind }: Report['symbols'][number]): number {
  return (
    (added + deleted + 1) * (exported ? 3 : 1) * (kind === 'type' || kind === 'constant' ? 1 : 2)
  );
}

function structureClauses({ architecture }: Report): Clause[] {
  const { components, componentEdges } = architecture;
  const added = components.filter(({ status }) => status === 'added').map(({ name }) => name);
  const removed = components.filter(({ status }) => status === 'removed').map(({ name }) => name);
  const clauses: Clause[] = [];
  if (added.length > 0) clauses.push({ newComponents: shortList(added) });
  if (removed.length > 0) clauses.push({ removedComponents: shortList(removed) });

  // That a new component has new edges goes without saying.
  const lasting = componentEdges.filter(
    ({ from, to }) => ![from, to].some((name) => added.includes(name) || removed.includes(name)),
  );
  for (const [status, key] of [
    ['added', 'newEdges'],
    ['removed', 'removedEdges'],
  ] as const) {
    const edges = lasting.filter((edge) => edge.status === status);
    const from = edges[0]?.from;
    if (from)
      clauses.push({
        [key]: {
          from,
          ...shortList(edges.filter((edge) => edge.from === from).map(({ to }) => to)),
        },
      });
  }
  return clauses;
}

function shortList(names: string[]): object {
  return { places: names.slice(0, 2), morePlaces: Math.max(0, names.length - 2) };
}

function dataClauses({ contracts }: Report): Clause[] {
  const changes = contracts.filter(({ kind }) => kind === 'database');
  return changes.length > 0 ? [{ migrates: { names: namesOf(changes) } }] : [];
}

function dependencyClauses({ contracts, files }: Report): Clause[] {
  if (files.some(({ kind }) => kind === 'source')) return [];
  return byChange(contracts.filter(({ kind }) => kind === 'dependency')).map(([change, group]) => {
    const names = namesOf(group);
    const only = names.length === 1 ? group[0] : undefined;
    return {
      dependencies: {
        [change]: true,
        names,
        paths: unique(group.map(({ path }) => path)),
        before: only?.before,
        after: only?.after,
      },
    };
  });
}

const kindOrder: ReportFile['kind'][] = [
  'source',
  'config',
  'test',
  'docs',
  'asset',
  'generated',
  'lock',
];

function fileClauses({ files }: Report): Clause[] {
  const chief = files.toSorted(
    (a, b) =>
      kindOrder.indexOf(a.kind) - kindOrder.indexOf(b.kind) ||
      b.added + b.deleted - (a.added + a.deleted),
  );
  return [...groupBy(chief, ({ status }) => status)].slice(0, 2).map(([status, group]) => ({
    files: {
      [status]: true,
      paths: group.map(({ path }) => path),
      from: group.length === 1 ? group[0]?.oldPath : undefined,
    },
  }));
}
