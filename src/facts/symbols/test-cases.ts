import { isLocated, type Linker } from '../../languages/outline/linker.js';
import { ownName, type Test } from '../../languages/outline/outline.js';
import { unique } from '../../collections.js';
import type { ChangedSymbol, TestCase } from '../code-schema.js';
import { pairBy } from '../survey/pairing.js';
import { changeOf } from './changed-symbols.js';
import { clip } from './clip.js';
import { editedWithin, type FileEdit, type Version } from './file-edits.js';
import { symbolKey } from './sides.js';

const mostSteps = 8;

interface Placed {
  test: Test;
  version: Version;
  /** Its file's path after the change. */
  home: string;
}

function testsOf(version: Version | undefined, home: string): Placed[] {
  return version?.body.tests.map((test) => ({ test, version, home })) ?? [];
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
  const before = files.flatMap((edit) => testsOf(edit.before, edit.file.path));
  const after = files.flatMap((edit) => testsOf(edit.after, edit.file.path));
  const same = pairBy(
    { before, after },
    ({ home, test }) => `${home} ${test.title} ${test.fingerprint}`,
    ({ test }) => `${test.title} ${test.fingerprint}`,
  );
  const pairing = pairBy(
    { before: same.removed, after: same.added },
    ({ home, test }) => `${home} ${test.suite} ${test.title}`,
    ({ home, test }) => `${home} ${test.fingerprint}`,
  );
  const [olds, news] = [new Set(pairing.removed), new Set(pairing.added)];

  const changed = new Set(
    symbols.map(({ path, name }) => symbolKey({ path, declaration: { name } })),
  );
  const names = new Set(symbols.map(({ name }) => ownName(name)));
  const cases: TestCase[] = [];
  for (const placed of [...same.added, ...olds]) {
    const { test, version } = placed;
    const removed = olds.has(placed);
    cases.push({
      path: version.path,
      line: test.line,
      title: clip(test.title, 200),
      suite: test.suite || undefined,
      change: changeOf(!news.has(placed), !removed),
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
