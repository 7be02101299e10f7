/** The text from `start` to `end` without the comments, which are in source order. */
export function withoutComments(
  text: string,
  range: { start: number; end: number },
  comments: readonly { start: number; end: number }[],
): string {
  let kept = '';
  let at = range.start;
  for (let index = firstFrom(comments, at); index < comments.length; index++) {
    const comment = comments[index];
    if (!comment || comment.end > range.end) break;
    kept += text.slice(at, comment.start);
    at = comment.end;
  }
  return kept + text.slice(at, range.end);
}

/** The index of the first of the ordered `ranges` that starts at `offset` or later. */
export function firstFrom(ranges: readonly { start: number }[], offset: number): number {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ranges[middle]?.start ?? 0) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function commentLines(comment: string): string[] {
  return comment
    .replace(/\*+\/$/, '')
    .split('\n')
    .map((line) => line.replace(/^\s*(\/\*+|\/\/[/!]?|\*+(?=\s|$)|#+:?)?/, '').trim());
}

const directive = /^(eslint|prettier|biome|deno-|istanbul|nolint|go:|TODO|FIXME|[-=]{3})/;

/** The first sentence of a doc comment's first paragraph. */
export function firstSentence(lines: readonly string[]): string | undefined {
  const paragraph: string[] = [];
  for (const line of lines.map((text) => text.trim())) {
    if (/^(@|:\w+.*:|```|<p>$)/.test(line) || (line === '' && paragraph.length > 0)) break;
    if (line !== '' && !directive.test(line)) paragraph.push(line);
  }
  const text = paragraph
    .join(' ')
    .replace(/\{@(?:link|code|linkcode) ([^}]*)\}/g, '`$1`')
    .replace(/:\w+:`~?/g, '`')
    .replaceAll('``', '`');
  return /^.*?(?<!\b(?:e\.g|i\.e|etc|vs))[.!?](?=\s|$)/.exec(text)?.[0] ?? (text || undefined);
}
