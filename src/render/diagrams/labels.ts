import { sum } from '../../collections.js';
import { folderOf, nameOf } from '../../text/paths.js';

/** The file's name, with its folder where the name alone says too little. */
export function fileLabel(path: string, among: readonly string[]): string {
  const name = nameOf(path);
  const isVague =
    /^(index|mod|main|lib|__init__)\./.test(name) ||
    among.some((other) => other !== path && nameOf(other) === name);
  return isVague && folderOf(path) ? `${nameOf(folderOf(path))}/${name}` : name;
}

/** Labels are set in a fixed-width font, so their width is known without a browser. */
export function textWidth(text: string, fontSize: number): number {
  const columns = sum([...text].map((character) => (character < '\u2E80' ? 1 : 1.7)));
  return Math.ceil(columns * fontSize * 0.61);
}
