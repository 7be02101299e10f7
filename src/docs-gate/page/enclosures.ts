import { escapePattern } from '../../text/pattern.js';
import type { Span } from './spans.js';

interface Enclosure {
  kind: 'code' | 'comment' | 'math' | 'template';
  opener: RegExp;
  /** A pattern, in which `NAME` is the opener's first group. With none, the opener is the whole. */
  closer?: string;
}

const pageEnd = '(?![^])';

/** A page's markup has its closed comments and its certain code masked, so these are what is left. */
const enclosures: Enclosure[] = [
  { kind: 'comment', opener: /^[ \t>*+-]*<!--/gm, closer: pageEnd },
  { kind: 'code', opener: /^[ \t]*<(?:pre|script|style)\b(?![^<>]*\/>)/gm, closer: pageEnd },
  {
    kind: 'code',
    opener:
      /<(kbd|samp|tt|var|xmp|svg|math|mermaid|terminal|(?:file)?tree|\w{0,20}code(?:block)?)[\s>]/gi,
    closer: '</NAME>',
  },
  {
    kind: 'code',
    opener:
      /<(\w+)\s[^<>]*class(?:Name)?=["'][^"'<>]*\b(?:code|highlight|mermaid|math|terminal)\b/g,
    closer: '</NAME>',
  },
  // Inside HTML, where only some renderers take it for a fence.
  { kind: 'code', opener: /^[ \t]*(`{3,}|~{3,})/gm, closer: '^[ \\t]*NAME' },
  {
    kind: 'code',
    opener: /^[ \t]*(:{3,})\{(?:code|math|eval|literal|mermaid|raw|toctree)/gm,
    closer: '^[ \\t]*NAME$',
  },
  // The options of mkdocstrings.
  { kind: 'code', opener: /^::: +[\w.]+\n(?:[ \t]+\S.*\n)+/gm },
  // A list of files to include.
  { kind: 'code', opener: /^[ \t]*(-+8<-+)$/gm, closer: 'NAME' },
  { kind: 'comment', opener: /\{::(?:comment|nomarkdown)\b/g, closer: '\\{:/' },
  { kind: 'math', opener: /\\\([^]{1,500}?\\\)|(?<![\w$])\$(?=[^\s\d])[^$\n]{1,200}(?<!\s)\$/g },
  { kind: 'math', opener: /^[ \t]*\\\[/gm, closer: '\\\\\\]' },
  { kind: 'math', opener: /\\begin\{([\w*]+)\}/g, closer: '\\\\end\\{NAME\\}' },
  // Only a site's own code knows whether the content of its shortcodes is prose.
  { kind: 'template', opener: /\{\{< *([\w.-]+)[\s>]/g, closer: '\\{\\{< */ *NAME *>\\}\\}' },
  {
    kind: 'template',
    opener: /\{%-? *(?!if\b|unless\b|for\b)(\w+)/g,
    closer: '\\{%-? *endNAME *-?%\\}',
  },
  { kind: 'template', opener: /\{\{/g, closer: '\\}\\}' },
  { kind: 'template', opener: /\{%/g, closer: '%\\}' },
  // Wiki links, footnotes, abbreviations, keys and labels, which are looked up by their spelling.
  {
    kind: 'template',
    opener:
      /\[\[[^[\]\n]+\]\]|\[\^[^[\]\s]+\]|^\*\[[^\]\n]+\]:|\+\+\w[\w+-]{0,40}\+\+|^\(\S+\)=$/gm,
  },
];

/** Each search that finds no end reads the rest of the page. */
const mostUnended = 200;

/** What may be code to some renderer. It is too unsure to pass over in a check, and too likely to edit. */
export function findEnclosures(markup: string): (Span & Pick<Enclosure, 'kind'>)[] {
  return enclosures.flatMap((enclosure) =>
    spansOfEnclosure(markup, enclosure).map((span) => ({ ...span, kind: enclosure.kind })),
  );
}

function spansOfEnclosure(markup: string, { opener, closer = '' }: Enclosure): Span[] {
  const spans: Span[] = [];
  const unended = new Set<string>();
  const scanner = new RegExp(opener);
  for (let match = scanner.exec(markup); match; match = scanner.exec(markup)) {
    const name = escapePattern(match[1] ?? '');
    if (unended.has(name)) continue;
    const search = new RegExp(closer.replace('NAME', name), 'gm');
    search.lastIndex = scanner.lastIndex;
    if (search.test(markup)) {
      spans.push({ start: match.index, end: search.lastIndex });
      scanner.lastIndex = search.lastIndex;
    } else if (unended.add(name).size > mostUnended) {
      return [...spans, { start: match.index, end: markup.length }];
    }
  }
  return spans;
}
