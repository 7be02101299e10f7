import { isProduction } from '../../change/change.js';
import type { Side } from '../../languages/program/side.js';

export interface Mention {
  path: string;
  text: string;
  /** Those of the wanted words that the file holds. */
  words: Set<string>;
}

/** The source and configuration files of a side that hold any of `wanted` as a whole word. */
export async function* mentionsOf(
  side: Side,
  wanted: readonly string[],
  accepts: (path: string) => boolean = () => true,
): AsyncGenerator<Mention> {
  if (wanted.length === 0) return;
  const alternatives = wanted
    .toSorted((a, b) => b.length - a.length)
    .map((word) => word.replace(/\W/g, '\\$&'));
  const pattern = new RegExp(`(?<!\\w)(?:${alternatives.join('|')})(?!\\w)`, 'g');
  const paths = [...side.snapshot.files.keys()].filter(
    (it) => accepts(it) && isProduction(side.kindOf(it)),
  );
  for await (const [path, text] of side.snapshot.texts(paths)) {
    const found = text?.match(pattern);
    if (text && found) yield { path, text, words: new Set(found) };
  }
}
