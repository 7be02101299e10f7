import { groupBy } from '../collections.js';
import type { Match } from './patterns.js';

const mask = '[redacted]';
const shortestValue = 6;
/** A snippet may have been cut in the middle of a secret; this much of one is still masked. */
const shortestPart = 10;

/** `matches` are in order, do not overlap and hold no line end. */
export function maskMatches(text: string, matches: readonly Match[]): string {
  let [masked, end] = ['', 0];
  for (const { start, value } of matches) {
    masked += text.slice(end, start) + mask;
    end = start + value.length;
  }
  return masked + text.slice(end);
}

function lengthAt(text: string, start: number, value: string): number {
  let length = 0;
  while (length < value.length && text[start + length] === value[length]) length += 1;
  const isCut = length >= shortestPart && /^(…|\.\.\.|$)/.test(text.slice(start + length));
  return length === value.length || isCut ? length : 0;
}

/** Masks each of `values` wherever it stands, in one pass however many there are. */
export function valueMasker(values: ReadonlySet<string>): (text: string) => string {
  const byStart = groupBy(
    [...values].filter((value) => value.length >= shortestValue),
    (value) => value.slice(0, shortestValue),
  );
  if (byStart.size === 0) return (text) => text;
  return (text) => {
    const matches: Match[] = [];
    for (let start = 0; start + shortestValue <= text.length; start += 1) {
      const candidates = byStart.get(text.slice(start, start + shortestValue));
      if (!candidates) continue;
      const length = candidates.reduce((most, it) => Math.max(most, lengthAt(text, start, it)), 0);
      if (length === 0) continue;
      matches.push({ start, value: text.slice(start, start + length) });
      start += length - 1;
    }
    return maskMatches(text, matches);
  };
}

/** A copy of plain data, with every string in it masked. */
export function maskStrings<Data>(data: Data, redact: (text: string) => string): Data {
  return JSON.parse(JSON.stringify(data), (_key, value: unknown) =>
    typeof value === 'string' ? redact(value) : value,
  ) as Data;
}
