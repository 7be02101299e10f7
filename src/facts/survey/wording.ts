import { code, codes, fingerprint, shownValue } from '../../readers/written.js';
import { list } from '../../text/phrases.js';

export { code, codes };

/** One way in which a declaration changed; `text` completes a sentence that starts with its name. */
export interface Difference {
  text: string;
  breaking?: boolean;
  widens?: boolean;
}

function weightOf({ breaking, widens }: Difference): number {
  return Number(breaking ?? false) * 2 + Number(widens ?? false);
}

/** Gravest first. */
export function summarize(differences: readonly Difference[]) {
  const texts = differences.toSorted((a, b) => weightOf(b) - weightOf(a)).map(({ text }) => text);
  const rest = texts.length - 3;
  return {
    detail: list(rest > 1 ? [...texts.slice(0, 3), `changes in ${rest} more ways`] : texts),
    breaking: differences.some(({ breaking }) => breaking),
    ...(differences.some(({ widens }) => widens) && { widens: true }),
  };
}

/** How a default changed, if it did. */
export function defaultDifference(name: string, before?: string, after?: string): Difference[] {
  if (fingerprint(before) === fingerprint(after)) return [];
  const [was, is] = [shownValue(name, before), shownValue(name, after)];
  if (is === undefined) return [{ text: `no longer defaults to ${code(was ?? '')}` }];
  if (was === is) return [{ text: 'has a different default' }];
  const instead = was === undefined ? '' : ` instead of ${code(was)}`;
  return [{ text: `now defaults to ${code(is)}${instead}` }];
}
