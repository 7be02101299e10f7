import { groupBy, unique } from '../../collections.js';
import { ancestorsOf, isWithin, nameOf } from '../../text/paths.js';
import { count } from '../../text/phrases.js';
import type { BareContract } from '../../facts/contract-schema.js';
import { code, codes } from '../code.js';
import type { Edit } from '../../facts/concepts/edit.js';

/** A class is named once: not again after its first method, nor after `earlier`. */
export function named(items: readonly { name: string }[], most = 2, earlier?: string): string {
  const full = unique(items.map(({ name }) => name));
  const owner = /^[A-Z]\w*\./.exec(earlier ?? full[0] ?? '')?.[0];
  const names = full.map((name, index) =>
    owner && name.startsWith(owner) && (earlier ?? index > 0) ? name.slice(owner.length) : name,
  );
  return codes(names, names.length === most + 1 ? most + 1 : most);
}

/** `a.ts` and `b.ts`, or 12 files in `src/`. */
export function placeOf(edits: readonly Edit[]): string {
  const paths = edits.map(({ path }) => path);
  const short = paths.map((path) =>
    /^(index|__init__|mod|main|readme)\./i.test(nameOf(path))
      ? path.split('/').slice(-2).join('/')
      : nameOf(path),
  );
  if (paths.length <= 3) return codes(unique(short));
  const folder = ancestorsOf(paths[0] ?? '').find((it) =>
    paths.every((path) => isWithin(path, it)),
  );
  if (!folder) return `${code(short[0] ?? '')} and ${count(paths.length - 1, 'other file')}`;
  return `${count(paths.length, 'file')} in ${code(`${folder.split('/').slice(-3).join('/')}/`)}`;
}

const verbs = { added: 'Add', removed: 'Remove', changed: 'Change' };

/** "Add `a` and remove `b`", from the two kinds of change that matter most. */
export function byChange(
  items: readonly { name: string; change: BareContract['change'] }[],
  wording = verbs,
): string | undefined {
  const groups = groupBy(items, ({ change }) => change);
  const [first, second] = (['added', 'removed', 'changed'] as const).filter((it) => groups.has(it));
  if (!first) return undefined;
  const leading = groups.get(first) ?? [];
  if (!second) return `${wording[first]} ${named(leading)}`;
  const comma = leading.some(({ name }) => name !== leading[0]?.name) ? ',' : '';
  const rest = `${wording[second].toLowerCase()} ${named(groups.get(second) ?? [], 1)}`;
  return `${wording[first]} ${named(leading, 1)}${comma} and ${rest}`;
}

/** A concept's name up to the first name in it, for where the whole does not fit. */
export function shortened(name: string): string {
  return name.replace(/(?<=`),? (and|in|to) .*|(?<=`), .*/, '');
}
