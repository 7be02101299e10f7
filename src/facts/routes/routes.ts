import { formatReaders } from '../../formats/formats.js';
import { programLanguageOf } from '../../languages/languages.js';
import { isAccessGuard, type Route } from '../../readers/route.js';
import type { ContractChange } from '../contract-schema.js';
import { firstOfEach, without } from '../../collections.js';
import { distinct, pairBy, pairUp } from '../survey/pairing.js';
import type { FilePair, Placed, Sides, Survey } from '../survey/survey.js';
import { summarize } from '../survey/differences.js';
import { inputNames, routeDifferences, type RouteFact } from './differences.js';

type Found = Placed<Route>;
export type RouteChange = ContractChange<'route', RouteFact>;

/** A new prefix or guard on a mount changes routes in files that the change did not touch. */
async function withMountedFiles(survey: Survey): Promise<FilePair[]> {
  const files = [...survey.files];
  const seen = new Set(survey.change.files.flatMap(({ path, oldPath }) => [path, oldPath]));
  for (const { before, after } of files) {
    const routersOf = programLanguageOf(after)?.routers;
    if (!routersOf) continue;
    const mounted = await Promise.all([
      before === undefined ? [] : routersOf(survey.base).mountedBy(before),
      routersOf(survey.head).mountedBy(after),
    ]);
    for (const path of mounted.flat()) {
      if (!seen.has(path) && survey.change.kindOf(path) === 'source')
        files.push({ before: path, after: path });
      seen.add(path);
    }
  }
  return files;
}

function nameOf({ method, url }: Route): string {
  return `${method} ${url}`;
}

/** Callers cannot see what a path parameter is called. */
function keyOf(route: Route): string {
  const url = route.url.replace(/:\w+|\{\w+\}|<(\w+:)?\w+>|\[\w+\]/g, ':');
  return `${route.described ?? false} ${route.method} ${url}`;
}

function localKeyOf({ home, method, localUrl, handler }: Found): string {
  return [home, method, localUrl, handler].join('\0');
}

/** A router that is mounted on one side only serves nothing on the other. */
function served({ before, after }: Sides<Found>): Sides<Found> {
  function against(routes: Found[], others: Found[]): Found[] {
    const mounted = new Set(others.filter((it) => !it.unmounted).map(localKeyOf));
    return routes.filter((it) => !it.unmounted || !mounted.has(localKeyOf(it)));
  }
  return { before: against(before, after), after: against(after, before) };
}

function contractOf(found: Found) {
  const { path, line, handler, request, response, statuses, guards } = found;
  const route = { handler, request, response, statuses, guards };
  return { kind: 'route', name: nameOf(found), path, line, surface: 'public', route } as const;
}

function introduced(route: Found): RouteChange {
  const { guards, request, response } = route;
  const facts = [
    { kind: 'added', guards: guards.filter(isAccessGuard), request, response } as const,
  ];
  return { ...contractOf(route), change: 'added', breaking: false, facts };
}

function changed([before, after]: [Found, Found]): RouteChange[] {
  const differences = routeDifferences(before, after);
  if (differences.length === 0) return [];
  const members = {
    addedMembers: without(inputNames(after), inputNames(before)),
    removedMembers: without(inputNames(before), inputNames(after)),
  };
  return [{ ...contractOf(after), ...summarize(differences), ...members }];
}

function isTraceable({ handler, localUrl }: Route): boolean {
  return handler !== undefined || localUrl !== undefined;
}

export async function compareRoutes(survey: Survey): Promise<RouteChange[]> {
  // API descriptions are often kept with the docs.
  const descriptions = survey.filesWhere(
    (path, kind) => kind === 'docs' && formatReaders('routes').some(({ accepts }) => accepts(path)),
  );
  const files = [...(await withMountedFiles(survey)), ...descriptions];
  const found = served(await survey.collect('routes', files));
  const { added, removed, kept } = pairUp(
    distinct(found, (it) => it.home + keyOf(it)),
    keyOf,
  );

  const traceable = { before: removed.filter(isTraceable), after: added.filter(isTraceable) };
  const moves = pairBy(traceable, localKeyOf, (it) => `${it.home} ${it.handler ?? it.url}`);
  const successors = new Map(moves.kept.map(([before, after]) => [before, nameOf(after)]));

  const contracts: RouteChange[] = [
    ...removed.map((route): RouteChange => {
      const renamedTo = successors.get(route);
      const facts = [{ kind: 'removed', successor: renamedTo } as const];
      return { ...contractOf(route), change: 'removed', breaking: true, facts, renamedTo };
    }),
    ...kept.flatMap(changed),
    ...added.map(introduced),
  ];
  // Code and its OpenAPI description say the same thing twice.
  const breakingFirst = contracts.toSorted((a, b) => Number(b.breaking) - Number(a.breaking));
  return firstOfEach(
    breakingFirst,
    ({ change, name }) => `${change} ${name.replace(/:(\w+)/g, '{$1}')}`,
  );
}
