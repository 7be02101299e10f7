import type { Flag } from '../../readers/declarations.js';
import { shownValue } from '../../readers/written.js';

import { pairBy, without } from '../survey/pairing.js';
import type { Placed, Survey } from '../survey/survey.js';
import {
  changedOption,
  type OptionChange,
  type Difference,
  type OptionFact,
} from '../survey/differences.js';

type Found = Placed<Flag>;

function nameOf({ names }: Flag): string {
  return names[0] ?? '';
}

function contractOf(flag: Found) {
  return {
    kind: 'flag',
    name: nameOf(flag),
    path: flag.path,
    line: flag.line,
    surface: 'public',
  } as const;
}

/** `isEstablished` says that its command could be run before, and so has callers to break. */
function added(flag: Found, isEstablished: boolean): OptionChange {
  const after = shownValue(nameOf(flag), flag.fallback);
  const { command, required } = flag;
  const facts = [{ kind: 'flag-added', command, required, value: after } as const];
  const breaking = Boolean(required) && isEstablished;
  return { ...contractOf(flag), change: 'added', breaking, facts, after };
}

function removed(flag: Found, successor: Found | undefined): OptionChange {
  const renamedTo = successor && nameOf(successor);
  const facts = [{ kind: 'flag-removed', command: flag.command, successor: renamedTo } as const];
  return { ...contractOf(flag), change: 'removed', breaking: true, facts, renamedTo };
}

function changed([was, is]: [Found, Found]): OptionChange[] {
  const [lost, gained] = [without(was.names, is.names), without(is.names, was.names)];
  const others: Difference<OptionFact>[] = [];
  if (lost.length > 0) others.push({ kind: 'spellings-removed', names: lost, breaking: true });
  if (gained.length > 0) others.push({ kind: 'spellings-added', names: gained });
  if (was.required && !is.required) others.push({ kind: 'optional' });
  const kind = was.fallback && is.fallback ? 'default-changed' : undefined;
  const changes = changedOption(contractOf(is), [was, is], kind, others);
  return changes.map((change) => ({ ...change, name: nameOf(was) }));
}

/** The flags that kept their old name as an alias. */
function aliased(gone: readonly Found[], fresh: readonly Found[]): [Found, Found][] {
  const bySpelling = new Map(
    fresh.flatMap((it) => it.names.map((name) => [`${it.home} ${name}`, it])),
  );
  return gone.flatMap((flag) => {
    const successor = bySpelling.get(`${flag.home} ${nameOf(flag)}`);
    return successor ? [[flag, successor]] : [];
  });
}

export async function compareFlags(survey: Survey): Promise<OptionChange[]> {
  const found = await survey.collect('flags');
  const pairing = pairBy(
    found,
    (it) => [it.home, it.command, nameOf(it)].join('\0'),
    (it) => [it.command, nameOf(it)].join('\0'),
    nameOf,
  );
  const renamed = aliased(pairing.removed, pairing.added);
  // A flag that several commands now share is declared once, and still there.
  const shared = new Set(
    found.after.filter((it) => !it.command).map((it) => `${it.home} ${nameOf(it)}`),
  );
  const gone = without(pairing.removed, renamed.flat()).filter(
    (it) => !shared.has(`${it.home} ${nameOf(it)}`),
  );
  const fresh = without(pairing.added, renamed.flat());
  const sameShort = pairBy({ before: gone, after: fresh }, (it) => `${it.home} ${it.names.at(-1)}`);
  const successors = new Map(sameShort.kept);
  const established = new Set(found.before.map((it) => `${it.home} ${it.command}`));

  return [
    ...gone.map((flag) => removed(flag, successors.get(flag))),
    ...[...pairing.kept, ...renamed].flatMap(changed),
    ...fresh.map((flag) => added(flag, established.has(`${flag.home} ${flag.command}`))),
  ];
}
