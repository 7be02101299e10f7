import { admonitionsOf, admonitionSyntaxes } from '../page/admonitions.js';
import type { Page } from '../page/page.js';
import type { PageContext, PageRule, Problem } from './rule.js';

const colonLine = /^([ \t>]*(?:[-*+] +|\d+\. +)?)(:{3,})( *)([^\s:][^\n]*)?$/gm;
const alertTypes = /^(note|tip|important|warning|caution)$/i;

export const admonition: PageRule = {
  name: 'admonition',
  severity: 'error',
  concern: 'markup',
  check(context) {
    const { page, site } = context;
    const hasColons = site.admonitions?.includes('colons') ?? false;
    const hasBangs = site.admonitions?.includes('bangs') ?? false;
    return [
      ...(hasColons ? unbalanced(context) : []),
      ...(hasBangs ? unindented(page) : []),
      ...unrendered(context),
    ];
  },
};

function unbalanced({ page }: PageContext): Problem[] {
  const problems: Problem[] = [];
  const open: { at: number; colons: string; name: string; indent: string }[] = [];
  let closed = 0;
  for (const match of page.markup.matchAll(colonLine)) {
    const [, indent = '', colons = '', gap = '', rest] = match;
    if (rest === undefined) {
      // One closing line ends every container that was opened with no more colons than it has.
      const outer = open.findIndex((each) => each.colons.length <= colons.length);
      if (outer >= 0) {
        const [, ...inner] = open.splice(outer);
        const [first] = inner.filter((each) => each.colons.length >= colons.length);
        closed = inner.length;
        if (first && !closesAgain(page, match.index)) problems.push(swallowed(first));
      } else if (closed-- <= 0) {
        problems.push({
          at: match.index,
          severity: 'warning',
          message: `This \`${colons}\` closes nothing.`,
        });
      }
      continue;
    }
    const name = /^[\w-]*/.exec(rest)?.[0] ?? '';
    if (name === '' || rest.trimEnd().endsWith(':::')) continue;
    open.push({ at: match.index, colons, name, indent });
    if (gap === '' || page.dialect !== 'mdx') continue;
    const start = match.index + indent.length + colons.length;
    problems.push({
      at: match.index,
      message: `With a space before \`${name}\`, this admonition shows as plain text.`,
      edits: [{ start, end: start + gap.length, text: '' }],
    });
  }

  for (const { at, colons, name, indent } of open) {
    const end = /^\s*$/.test(indent) ? soleParagraphEnd(page, at) : undefined;
    problems.push({
      at,
      message: `\`${colons}${name}\` is never closed, so it takes in the rest of the page.`,
      edits: end === undefined ? undefined : [{ start: end, end, text: `\n${indent}${colons}` }],
    });
  }
  return problems;
}

function closesAgain(page: Page, at: number): boolean {
  const rest = page.markup.slice(page.lines.end(page.lines.at(at)));
  const marks = [...rest.matchAll(colonLine)];
  return marks.filter((mark) => mark[4] === undefined).length > marks.length / 2;
}

function swallowed(inner: { at: number; colons: string; name: string }): Problem {
  const message = `\`${inner.colons}${inner.name}\` opens inside an admonition that was not closed.`;
  return { at: inner.at, message };
}

/** Where an admonition must end, when one paragraph is all that precedes a heading or the end. */
function soleParagraphEnd(page: Page, at: number): number | undefined {
  const start = page.lines.end(page.lines.at(at));
  const end = page.headings.find((heading) => heading.start > at)?.start ?? page.text.length;
  const body = page.text.slice(start, end).trimEnd();
  const isSole = body !== '' && !/\n\s*\n|:::|```/.test(body.trim());
  return isSole ? start + body.length : undefined;
}

function unindented(page: Page): Problem[] {
  const pattern = /^( *)(!!!|\?\?\?\+?) +([\w-]+) *\n(?=\1[^\s])/gm;
  return [...page.markup.matchAll(pattern)].map((match) => ({
    at: match.index,
    severity: 'warning',
    message: `The text under \`${match[2]} ${match[3]}\` is not indented, so the admonition is empty.`,
  }));
}

function unrendered({ page, site, library }: PageContext): Problem[] {
  const { admonitions: rendered } = site;
  // A page that no known site claims may be rendered by an unknown one.
  const isGitHub = site === library.github;
  return admonitionsOf(page).flatMap(({ syntax, type, start }): Problem[] => {
    if (isGitHub && syntax === 'alert' && !alertTypes.test(type)) {
      return [{ at: start, severity: 'warning', message: `GitHub has no \`[!${type}]\` alert.` }];
    }
    if (isGitHub || !rendered || rendered.includes(syntax) || syntax === 'component') return [];
    const [usual] = rendered;
    const advice = usual ? `; write \`${admonitionSyntaxes[usual]}\`` : ' as it is set up';
    const message = `${site.framework} does not render \`${admonitionSyntaxes[syntax]}\`${advice}.`;
    return [{ at: start, severity: 'warning', message }];
  });
}
