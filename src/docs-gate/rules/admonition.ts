import { admonitionsOf, admonitionSyntaxes } from '../page/admonitions.js';
import type { Page } from '../page/page.js';
import type { PageContext, PageRule, Problem } from './rule.js';

const colonLine = /^([ \t>]*(?:[-*+] +|\d+\. +)?)(:{3,})( *)([^\s:][^\n]*)?$/gm;
const alertTypes = /^(note|tip|important|warning|caution)$/i;

export const admonition: PageRule = {
  name: 'admonition',
  severity: 'error',
  concern: 'markup',
  *check(context) {
    const { page, site } = context;
    if (site.admonitions?.includes('colons')) yield* unbalanced(page);
    if (site.admonitions?.includes('bangs')) yield* unindented(page);
    yield* unrendered(context);
  },
};

interface Opening {
  at: number;
  indent: string;
  colons: string;
  name: string;
}

function* unbalanced(page: Page): Iterable<Problem> {
  const open: Opening[] = [];
  for (const match of page.markup.matchAll(colonLine)) {
    const [, indent = '', colons = '', gap = '', rest] = match;
    const at = match.index;
    if (rest === undefined) {
      const index = open.findLastIndex((each) => each.colons.length <= colons.length);
      // A longer line also ends the shorter containers inside the one it belongs to.
      const own = open.findLastIndex((each) => each.colons === colons);
      if (index >= 0) open.splice(own >= 0 ? own : index);
      else yield { at, severity: 'warning', message: `This \`${colons}\` closes nothing.` };
      continue;
    }
    const name = /^[\w-]*/.exec(rest)?.[0] ?? '';
    if (name === '' || rest.trimEnd().endsWith(':::')) continue;
    open.push({ at, indent, colons, name });
    if (gap === '' || page.dialect !== 'mdx') continue;
    const start = at + indent.length + colons.length;
    yield {
      at,
      message: `With a space before \`${name}\`, this admonition shows as plain text.`,
      edits: [{ start, end: start + gap.length, text: '' }],
    };
  }
  for (const opening of open) yield unclosed(page, opening);
}

/** Where it should end is certain only when one paragraph precedes a heading or the page's end. */
function unclosed(page: Page, { at, indent, colons, name }: Opening): Problem {
  const start = page.lines.end(page.lines.at(at));
  const limit = page.headings.find((heading) => heading.start > at)?.start;
  const body = page.text.slice(start, limit).trimEnd();
  const isCertain = body !== '' && indent.trim() === '' && !/\n\s*\n|:::|```/.test(body.trim());
  const end = start + body.length;
  return {
    at,
    message: `\`${colons}${name}\` is not closed, so it takes in what follows.`,
    edits: isCertain ? [{ start: end, end, text: `\n${indent}${colons}` }] : undefined,
  };
}

function unindented(page: Page): Problem[] {
  const pattern = /^( *)(!!!|\?\?\?\+?) +([\w-]+) *\n(?=\1[^\s])/gm;
  return [...page.markup.matchAll(pattern)].map((match) => ({
    at: match.index,
    severity: 'warning',
    message: `The text under \`${match[2]} ${match[3]}\` is not indented, so the admonition is empty.`,
  }));
}

function* unrendered({ page, site, library }: PageContext): Iterable<Problem> {
  const { admonitions: rendered } = site;
  // A page that no known site claims may be rendered by an unknown one.
  const isGitHub = site === library.github;
  for (const { syntax, type, start } of admonitionsOf(page)) {
    if (isGitHub && syntax === 'alert' && !alertTypes.test(type)) {
      yield { at: start, severity: 'warning', message: `GitHub has no \`[!${type}]\` alert.` };
    }
    if (isGitHub || !rendered || rendered.includes(syntax) || syntax === 'component') continue;
    const [usual] = rendered;
    const advice = usual ? `; write \`${admonitionSyntaxes[usual]}\`` : ' as it is set up';
    const message = `${site.framework} does not render \`${admonitionSyntaxes[syntax]}\`${advice}.`;
    yield { at: start, severity: 'warning', message };
  }
}
