import { unique } from '../collections.js';

const token =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"""[^]*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`|(\.?[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)?)/g;

/**
 * The names in Go or Java code, outside comments and strings, as `name` or `name.member`. Walking
 * every identifier of a syntax tree through WebAssembly would cost ten times the parse.
 */
export function mentionsIn(text: string): string[] {
  const names: string[] = [];
  for (const [, name] of text.replaceAll('...', ' ').matchAll(token))
    if (name && !name.startsWith('.')) names.push(name);
  // Joined and split so that no name keeps the file's text alive.
  return unique(names).join(' ').split(' ');
}
