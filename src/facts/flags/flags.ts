import type { Flag } from '../../readers/declarations.js';

import { without } from '../../collections.js';
import { pairBy } from '../survey/pairing.js';
import type { Placed, Survey } from '../survey/survey.js';
import {
  addedOption,
  changedOption,
  removedOption,
  type OptionChange,
  type Difference,
  type OptionFact,
} from '../survey/differences.js';

type Found = Placed<Flag> & { name: string };

function named(flag: Placed<Flag>): Found {
  return { ...flag, name: flag.names[0] ?? '' };
}

function keyOf({ home, name }: Found): string {
  return `${home} ${name}`;
}

function changed([was, is]: [Found, Found]): OptionChange[] {
  const [lost, gained] = [without(was.names, is.names), without(is.names, was.names)];
  const others: Difference<OptionFact>[] = [];
  if (lost.length > 0) others.push({ kind: 'spellings-removed', names: lost, breaking: true });
  if (gained.length > 0) others.push({ kind: 'spellings-added', names: gained });
  if (was.required && !is.required) others.push({ kind: 'optional' });
  const kind = was.fallback && is.fallback ? 'default-changed' : undefined;
  return changedOption('flag', [was, is], kind, others);
}

/** The flags that kept their old name as an alias. */
function aliased(gone: readonly Found[], fresh: readonly Found[]): [Found, Found][] {
  const bySpelling = new Map(
    fresh.flatMap((it) => it.names.map((name) => [`${it.home} ${name}`, it])),
  );
  return gone.flatMap((flag) => {
    const successor = bySpelling.get(keyOf(flag));
    return successor ? [[flag, successor]] : [];
  });
}

export async function compareFlags(survey: Survey): Promise<OptionChange[]> {
  const found = await survey.collect('flags');
  const [before, after] = [found.before.map(named), found.after.map(named)];
  const pairing = pairBy(
    { before, after },
    (it) => [it.home, it.command, it.name].join('\0'),
    (it) => [it.command, it.name].join('\0'),
    (it) => it.name,
  );
  const renamed = aliased(pairing.removed, pairing.added);
  // A flag that several commands now share is declared once, and still there.
  const shared = new Set(after.filter((it) => !it.command).map(keyOf));
  const gone = without(pairing.removed, renamed.flat()).filter((it) => !shared.has(keyOf(it)));
  const fresh = without(pairing.added, renamed.flat());
  const sameShort = pairBy({ before: gone, after: fresh }, (it) => `${it.home} ${it.names.at(-1)}`);
  const successors = new Map(sameShort.kept);
  const established = new Set(before.map((it) => `${it.home} ${it.command}`));

  return [
    ...gone.map((flag) => removedOption('flag', flag, successors.get(flag)?.name)),
    ...[...pairing.kept, ...renamed].flatMap(changed),
    ...fresh.map((it) => addedOption('flag', it, established.has(`${it.home} ${it.command}`))),
  ];
}
