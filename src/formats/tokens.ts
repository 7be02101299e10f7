import { lineFinder } from '../text/line-finder.js';

/** A word, string or sign; or a bracket with all that it holds. */
export interface Token {
  /** For a bracket, the opening sign. */
  text: string;
  line: number;
  /** Whether space comes before it. */
  spaced: boolean;
  inside?: Token[];
}

const closers: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/**
 * Splits text by `pattern` and nests the brackets. What the pattern's `skip` group matches is
 * dropped. Throws a `SyntaxError` when brackets do not balance.
 */
export function tokenize(text: string, pattern: RegExp): Token[] {
  const lineAt = lineFinder(text);
  const top: Token[] = [];
  const open: Token[] = [];
  let end = 0;
  for (const match of text.matchAll(pattern)) {
    if (match.groups?.skip !== undefined) continue;
    const token: Token = { text: match[0], line: lineAt(match.index), spaced: match.index > end };
    end = match.index + match[0].length;
    if (/^[)\]}]$/.test(token.text)) {
      if (closers[open.pop()?.text ?? ''] !== token.text) throw new SyntaxError('stray bracket');
      continue;
    }
    (open.at(-1)?.inside ?? top).push(token);
    if (/^[([{]$/.test(token.text)) open.push(Object.assign(token, { inside: [] }));
  }
  if (open.length > 0) throw new SyntaxError('a bracket is not closed');
  return top;
}

/** The runs of tokens between separators, without empty ones. */
export function splitAt(tokens: readonly Token[], ...separators: string[]): Token[][] {
  const runs: Token[][] = [[]];
  for (const token of tokens) {
    if (separators.includes(token.text)) runs.push([]);
    else runs.at(-1)?.push(token);
  }
  return runs.filter((run) => run.length > 0);
}

/** The tokens as source on one line, without comments. */
export function written(tokens: readonly Token[]): string {
  const parts = tokens.map(({ text, spaced, inside }) => {
    const content = inside ? written(inside).replace(/,$/, '') + (closers[text] ?? '') : '';
    return (spaced || text === '\n' ? ' ' : '') + text.trim() + content;
  });
  return parts.join('').replace(/ +/g, ' ').trim();
}
