import { sum } from '../../collections.js';

/** Labels are set in a fixed-width font, so their width is known without a browser. */
export function textWidth(text: string, fontSize: number): number {
  const columns = sum([...text].map((character) => (character < '\u2E80' ? 1 : 1.7)));
  return Math.ceil(columns * fontSize * 0.61);
}
