import type { ChangedFile } from '../../change/change.js';
import type { ImportGraph } from '../../languages/import-graph.js';
import { importLanguageOf } from '../../languages/languages.js';
import { ancestorsOf, folderOf, nameOf } from '../../text/paths.js';
import type { Architecture } from './schema.js';
import type { Subject } from '../subject.js';

type Reach = Pick<Architecture, 'dependents' | 'reachingTests' | 'untested' | 'testsTraced'>;

/** Files that a runner executes, as opposed to the fixtures and support code beside them. */
const testCaseName =
  /[._-](test|spec|e2e|cy|test-d)\.\w+$|^test[_.-]|^tests\.|(Tests?|IT)\.java$|^Test\w+\.java$/;
const supportPath =
  /(^|\/)(_*(fixtures?|mocks?|snapshots|support|helpers?|utils?|common|setup|testdata)_*(\/|\.)|conftest\.py|__init__\.py)/;

function isTestCase(path: string): boolean {
  return (
    testCaseName.test(nameOf(path)) ||
    (/\.([cm]?[jt]sx?|rs)$/.test(path) &&
      /(^|\/)(tests?|__tests__)\//.test(path) &&
      !supportPath.test(path))
  );
}

/** Who depends on the change, and which tests can see it, by following imports backwards. */
export function findReach({ change, graphs }: Subject): Reach {
  const changed = change.files.filter((file) => file.kind === 'source' || file.kind === 'config');
  const touched = new Set(change.files.map((file) => file.path));
  const distances = new Map(changed.map((file) => [file.path, 0]));
  // The importers of a deleted or moved file are known only to the base.
  for (const file of changed.filter(({ status }) => status === 'deleted' || status === 'renamed')) {
    for (const importer of graphs.base.importersOf(file.oldPath ?? file.path)) {
      if (!distances.has(importer) && change.head.has(importer)) distances.set(importer, 1);
    }
  }
  for (const [path, distance] of distances) {
    for (const importer of graphs.head.importersOf(path)) {
      if (!distances.has(importer)) distances.set(importer, distance + 1);
    }
  }

  const reached = [...distances.keys()];
  const dependents = reached.filter(
    (path) => !touched.has(path) && change.kindOf(path) === 'source',
  );
  const tests = new Set(
    [...graphs.head.imports.keys()].filter((path) => change.kindOf(path) === 'test'),
  );
  return {
    dependents: {
      direct: dependents.filter((path) => distances.get(path) === 1).sort(),
      transitive: dependents.filter((path) => distances.get(path) !== 1).sort(),
    },
    reachingTests: reached.filter(
      (path) =>
        graphs.head.selfTested.has(path) || (change.kindOf(path) === 'test' && isTestCase(path)),
    ),
    ...findUntested(changed, tests, graphs.head),
  };
}

function findUntested(
  changed: ChangedFile[],
  tests: ReadonlySet<string>,
  graph: ImportGraph,
): Pick<Reach, 'untested' | 'testsTraced'> {
  const covered = new Set([...tests, ...graph.selfTested]);
  for (const path of covered) {
    for (const { to } of graph.imports.get(path) ?? []) covered.add(to);
    // Python runs a package's `__init__.py` before any module in it.
    if (path.endsWith('.py')) {
      for (const folder of ancestorsOf(path))
        if (graph.imports.has(`${folder}/__init__.py`)) covered.add(`${folder}/__init__.py`);
    }
  }
  const testFolders = new Set([...tests].filter((path) => path.endsWith('_test.go')).map(folderOf));
  const untested = changed
    .filter(({ kind, status, added }) => kind === 'source' && status !== 'deleted' && added > 0)
    .map(({ path }) => path)
    .filter((path) => importLanguageOf(path) && !/\.d\.[cm]?ts$|\.pyi$/.test(path))
    .filter(
      (path) => !covered.has(path) && !(path.endsWith('.go') && testFolders.has(folderOf(path))),
    );

  // Code that is tested from outside, by a browser or over HTTP, would be named in every report.
  const areas = new Set(untested.map(areaOf));
  const neighbours = [...graph.imports.keys()].filter(
    (path) => areas.has(areaOf(path)) && !tests.has(path),
  );
  const reached = neighbours.filter((path) => covered.has(path));
  return {
    untested,
    testsTraced:
      reached.length >= (neighbours.length - untested.length) / 4 &&
      tests.size + graph.selfTested.size > 0,
  };
}

function areaOf(path: string): string {
  return `${importLanguageOf(path)?.name}:${folderOf(path).split('/', 1)[0]}`;
}
