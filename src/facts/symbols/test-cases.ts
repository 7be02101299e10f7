import { isLocated, type Linker } from '../../languages/outline/linker.js';
import { ownName, type Test } from '../../languages/outline/outline.js';
import { groupBy, unique } from '../../collections.js';
import type { ChangedSymbol, TestCase } from '../code-schema.js';
import { changeOf } from './changed-symbols.js';
import { clip } from './clip.js';
import { editedWithin, type FileEdit, type Version } from './file-edits.js';
import { symbolKey } from './sides.js';

const mostSteps = 8;

interface Placed {
  test: Test;
  version: Version;
}

function testsOf(version: Version | undefined): Placed[] {
  return version?.body.tests.map((test) => ({ test, version })) ?? [];
}

/** Removes from both lists the tests that have the same key, and gives the pairs. */
function pairOff(
  olds: Set<Placed>,
  news: Set<Placed>,
  keyOf: (placed: Placed) => string,
): Map<Placed, Placed> {
  const waiting = groupBy(olds, keyOf);
  const pairs = new Map<Placed, Placed>();
  for (const current of news) {
    const old = waiting.get(keyOf(current))?.shift();
    if (old) pairs.set(current, old);
  }
  for (const [current, old] of pairs) {
    news.delete(current);
    olds.delete(old);
  }
  return pairs;
}

async function exercisedBy(
  linker: Linker,
  { test, version }: Placed,
  changed: ReadonlySet<string>,
  names: ReadonlySet<string>,
): Promise<string[]> {
  const found = new Set<string>();
  const { references } = version.body;
  const inside = references.filter(({ start, end }) => start >= test.start && end <= test.end);
  for (const reference of new Map(inside.map((each) => [each.chain.join('.'), each])).values()) {
    const { chain } = reference;
    const imported = version.outline.imports.get(chain[0] ?? '')?.names.at(-1);
    if (![...chain, imported].some((name) => name === 'default' || names.has(name ?? ''))) continue;
    for (const place of (await linker.trail(version.path, reference)).slice(reference.implied)) {
      if (isLocated(place) && changed.has(symbolKey(place))) found.add(place.declaration.name);
    }
  }
  return [...found];
}

/** In a long test, the steps that the change wrote matter most. */
function select<Step extends { line: number; endLine: number }>(
  steps: Step[],
  version: Version,
): Step[] {
  if (steps.length <= mostSteps) return steps;
  const edited = steps.filter((step) => editedWithin(version, step) > 0);
  // A test acts and asserts at its end.
  const ranked = unique([...edited.slice(0, 3), ...edited.toReversed(), ...steps.toReversed()]);
  const chosen = new Set(ranked.slice(0, mostSteps));
  return steps.filter((step) => chosen.has(step));
}

export async function readTestCases(
  linker: Linker,
  files: readonly FileEdit[],
  symbols: readonly ChangedSymbol[],
): Promise<TestCase[]> {
  const olds = new Set(files.flatMap(({ before }) => testsOf(before)));
  const news = new Set(files.flatMap(({ after }) => testsOf(after)));
  const newPaths = new Map(files.map(({ before, file }) => [before, file.path]));
  const order = [...news];
  pairOff(
    olds,
    news,
    ({ test, version }) =>
      `${newPaths.get(version) ?? version.path} ${test.title} ${test.fingerprint}`,
  );
  pairOff(olds, news, ({ test }) => `${test.title} ${test.fingerprint}`);
  const edited = new Map([
    ...pairOff(
      olds,
      news,
      ({ test, version }) => `${newPaths.get(version) ?? version.path} ${test.suite} ${test.title}`,
    ),
    ...pairOff(
      olds,
      news,
      ({ test, version }) => `${newPaths.get(version) ?? version.path} ${test.fingerprint}`,
    ),
  ]);

  const changed = new Set(
    symbols.map(({ path, name }) => symbolKey({ path, declaration: { name } })),
  );
  const names = new Set(symbols.map(({ name }) => ownName(name)));
  const cases: TestCase[] = [];
  for (const placed of [...order.filter((each) => news.has(each) || edited.has(each)), ...olds]) {
    const { test, version } = placed;
    const removed = olds.has(placed);
    cases.push({
      path: version.path,
      line: test.line,
      title: clip(test.title, 200),
      suite: test.suite || undefined,
      change: changeOf(removed || edited.has(placed), !removed),
      exercises: removed ? [] : await exercisedBy(linker, placed, changed, names),
      inputs: select(test.inputs, version).map(({ text }) => clip(text, 240)),
      expectations: select(test.expectations, version).map(({ actual, relation, expected }) => ({
        actual: clip(actual, 200),
        relation,
        expected: clip(expected, 200),
      })),
    });
  }
  return cases;
}
