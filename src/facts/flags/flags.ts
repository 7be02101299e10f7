import type { Flag } from '../../readers/declarations.js';
import { shownValue } from '../../readers/written.js';
import type { Contract } from '../contract-schema.js';
import { pairBy, without } from '../survey/pairing.js';
import type { Placed, Survey } from '../survey/survey.js';
import { code, codes, defaultDifference, summarize } from '../survey/wording.js';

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

function ofCommand({ command }: Flag): string {
  return command ? ` of ${code(command)}` : '';
}

/** `isEstablished` says that its command could be run before, and so has callers to break. */
function added(flag: Found, isEstablished: boolean): Contract {
  const after = shownValue(nameOf(flag), flag.fallback);
  const fallback = after === undefined ? '' : ` that defaults to ${code(after)}`;
  const detail = `is a new ${flag.required ? 'required ' : ''}flag${ofCommand(flag)}${fallback}`;
  const breaking = Boolean(flag.required) && isEstablished;
  return { ...contractOf(flag), change: 'added', breaking, detail, after };
}

function removed(flag: Found, successor: Found | undefined): Contract {
  const renamedTo = successor && nameOf(successor);
  const detail = renamedTo
    ? `is replaced by ${code(renamedTo)}`
    : `is no longer a flag${ofCommand(flag)}`;
  return { ...contractOf(flag), change: 'removed', breaking: true, detail, renamedTo };
}

function changed([was, is]: [Found, Found]): Contract[] {
  const [lost, gained] = [without(was.names, is.names), without(is.names, was.names)];
  const differences = [
    ...(lost.length > 0
      ? [{ text: `can no longer be written ${codes(lost)}`, breaking: true }]
      : []),
    ...(gained.length > 0 ? [{ text: `can now be written ${codes(gained)}` }] : []),
    ...(is.required && !was.required ? [{ text: 'is now required', breaking: true }] : []),
    ...(was.required && !is.required ? [{ text: 'is no longer required' }] : []),
    ...(was.fallback && is.fallback
      ? defaultDifference(nameOf(is), was.fallback, is.fallback)
      : []),
  ];
  if (differences.length === 0) return [];
  const [before, after] = [was, is].map((it) => shownValue(nameOf(it), it.fallback));
  return [
    {
      ...contractOf(is),
      name: nameOf(was),
      change: 'changed',
      ...summarize(differences),
      before,
      after,
    },
  ];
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

export async function compareFlags(survey: Survey): Promise<Contract[]> {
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
