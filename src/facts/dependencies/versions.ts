import type { Contract } from '../contract-schema.js';

/** The numbers of each alternative's lower bound, lowest first: `^17 || ^18.2` gives 17 and 18.2. */
function lowerBounds(version: string): number[][] {
  const bounds = version.split('||').flatMap((range) => {
    const digits = /^\s*(?:npm:.+@|workspace:)?[\^~>=[( v]*(\d+(?:\.\d+)*)/.exec(range)?.[1];
    return digits ? [digits.split('.').map(Number)] : [];
  });
  return bounds.sort((a, b) => compare(a, b).sign);
}

function compare(a: readonly number[], b: readonly number[]): { sign: number; place: number } {
  for (let place = 0; place < Math.max(a.length, b.length); place += 1) {
    const sign = Math.sign((a[place] ?? 0) - (b[place] ?? 0));
    if (sign !== 0) return { sign, place };
  }
  return { sign: 0, place: 0 };
}

/** `undefined` when the versions are equal or cannot be ordered. */
export function bumpOf(before: string, after: string): Contract['bump'] {
  const [was, is] = [lowerBounds(before).at(-1), lowerBounds(after).at(-1)];
  if (!was || !is) return undefined;
  // `v4.2.1` to `v4` loosens a pin; it does not go back.
  const { sign, place } = compare(is, was.slice(0, is.length));
  if (sign === 0) return undefined;
  return sign < 0 ? 'downgrade' : ((['major', 'minor'] as const)[place] ?? 'patch');
}

/** Whether a version that `before` allowed is now too old, by a minor version or more. */
export function raisesMinimum(before: string, after: string): boolean {
  const [[was], [is]] = [lowerBounds(before), lowerBounds(after)];
  if (!was || !is) return false;
  const { sign, place } = compare(is, was);
  return sign > 0 && place < 2;
}
