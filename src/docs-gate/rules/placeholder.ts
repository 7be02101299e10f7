import type { Page } from '../page/page.js';
import type { Problem, StyleRule } from './rule.js';

const markers = [
  // In capitals and set apart, so that a todo list in a tutorial is not one.
  /(?:TODO|FIXME)(?= *(?:[:(\])|–—-]|[.*_]* *$))/,
  /(?:TODO|FIXME)\b(?<=^[ >*_#-]{0,20}\w+)/,
  /TBD\b|[Ll]orem [Ii]psum|PLACEHOLDER(?= *$)/,
  /\[(?:[Pp]laceholder|[Ii]nsert [^\]\n]{1,40} here)\](?![(:[])/,
  /(?<=^[ >*_]{0,8})(?:[Cc]oming soon|작성 예정|작성 중)(?=[.!*_]* *$)/,
];
const marker = new RegExp(
  `(?<![\\w./"'“-])(?:${markers.map(({ source }) => source).join('|')})`,
  'gm',
);
const hint = /TODO|FIXME|TBD|psum|laceholder|PLACEHOLDER| here\]|oming soon|작성 /;
const bareMarker = /^(?:TODO|FIXME|TBD)$/;
const bareComment = /^(?:<!--|\{\/\*) *(?:TODO|FIXME|TBD):? *(?:-->|\*\/\})$/;

export const placeholder: StyleRule = {
  name: 'placeholder',
  severity: 'warning',
  concern: 'completeness',
  *check({ page }) {
    if (!hint.test(page.text)) return;
    for (const { 0: words, index } of page.prose.matchAll(marker)) {
      yield describe(page, index, `The placeholder "${words}" is still in the page.`);
    }
    for (const comment of page.literals.comments) {
      const word = /^\S+\s*(TODO|FIXME|TBD)\b/.exec(page.textOf(comment))?.[1];
      const message = `A ${word} comment is still in the page.`;
      if (word) yield { ...describe(page, comment.start, message), severity: 'info' };
    }
  },
};

/** A marker that says nothing more, in a section that has been written, is removed. */
function describe(page: Page, at: number, message: string): Problem {
  const { lines, headings } = page;
  const line = lines.at(at);
  const problem = { at, message };
  const text = lines.text(line).trim();
  // Words right below a marker are its note, which would read as the page's own without it.
  const endsParagraph = lines.text(line + 1).trim() === '';
  if (!bareComment.test(text) && !(bareMarker.test(text) && endsParagraph)) return problem;

  const from = headings.findLast(({ start }) => start < at)?.end ?? page.frontMatter.end;
  const to = headings.find(({ start }) => start > at)?.start;
  // After "The release date is:", the marker is the answer.
  const follows = page.prose.slice(Math.max(from, at - 200), at).trimEnd();
  if (bareMarker.test(text) && /[\p{L}:：][*_]*$/u.test(follows)) return problem;
  const written = page.prose.slice(from, to).replace(/TODO|FIXME|TBD/g, '');
  if (!/[\p{L}\u0001)\]][.。]/u.test(written)) return problem;
  const standsAlone = lines.text(line - 1).trim() === '' && endsParagraph;
  const start = lines.start(standsAlone && line > 1 ? line - 1 : line);
  return { ...problem, edits: [{ start, end: lines.start(line + 1), text: '', alters: 'marker' }] };
}
