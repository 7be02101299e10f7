/** An escape, a fenced block, a code span, or the start of a comment: whichever comes first wins. */
const marks =
  /\\[^\n]|^[ \t>]*(?:[-*+] +|\d+[.)] +)?(`{3,}(?=[^`\n]*$)|~{3,})[^]*?(?:^[ \t>]*\1[`~]*[ \t\r]*$|(?![^]))|(?<!`)(`+)(?!`)(?:(?!\n[ \t\r]*\n)[^]){0,2000}?(?<!`)\2(?!`)|<!--/gm;

/**
 * Markdown without its HTML comments. As on GitHub, `<!--` in code opens none, and neither does one
 * inside a paragraph that ends before `-->`. One that starts a line and is never closed hides the
 * rest of the text, unless `unclosed` is `keep`.
 */
export function withoutComments(text: string, unclosed: 'hide' | 'keep' = 'hide'): string {
  if (!text.includes('<!--')) return text;
  const scanner = new RegExp(marks);
  const lastClose = text.lastIndexOf('-->');
  let [visible, done] = ['', 0];
  for (let match = scanner.exec(text); match; match = scanner.exec(text)) {
    if (match[0] !== '<!--') continue;
    const start = match.index;
    const close = lastClose > start ? text.indexOf('-->', start + 2) : -1;
    const end = close < 0 ? text.length : close + 3;
    const lead = text.slice(Math.max(0, start - 40), start);
    const startsLine = /(^|\n|-->)[ \t>]*([-*+] +|\d+[.)] +)?$/.test(lead);
    const isComment =
      close < 0
        ? startsLine && unclosed === 'hide'
        : startsLine || !/\n\s*\n/.test(text.slice(start, end));
    if (!isComment) continue;
    visible += text.slice(done, start);
    done = scanner.lastIndex = end;
  }
  return visible + text.slice(done);
}
