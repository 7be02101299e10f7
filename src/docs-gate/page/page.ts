import { silencer } from '../silence.js';
import { readBlocks, type Fence, type Heading } from './blocks.js';
import type { Dialect } from './dialects.js';
import { readFrontMatter, type FrontMatter } from './front-matter.js';
import { findLinks, type Link, type Reference } from './links.js';
import { findLiterals, type Literals } from './literals.js';
import { codeFiller, Lines, mask, spansOf, type Span } from './spans.js';
import { findStatements } from './statements.js';
import { findTags, type Tag } from './tags.js';

const notProse =
  /\b[a-z][a-z+]{1,12}:\/\/[^\s<>)]+|\{[{%][^\n]{0,300}?[}%]\}|\{[^{}\n]{0,300}\}|\[#[^\]\n]{1,200}\]|\]\[[^\]\n]{1,200}\]|&\w{1,10};|:[a-z][\w+-]{0,60}:|\[![A-Za-z]+\]|^ *(?::{3,}|!!!|\?\?\?\+?|<<<|-+8<-+) *\S*/gm;

/** A Markdown or MDX file. `text`, `markup` and `prose` have the same length and the same lines. */
export class Page {
  readonly lines: Lines;
  readonly frontMatter: FrontMatter;
  readonly headings: Heading[];
  readonly fences: Fence[];
  readonly codeBlocks: Span[];
  /** The text without front matter, and without the fence lines around `mdx-code-block` content. */
  readonly body: string;
  readonly literals: Literals;
  /** MDX imports and exports. */
  readonly statements: Span[];
  /** The text without front matter, code, comments and math. */
  readonly markup: string;
  readonly tags: Tag[];
  readonly links: Link[];
  readonly references: Reference[];
  readonly isSilenced: (rule: string, line: number) => boolean;
  readonly #definitions: Span[];
  #prose: string | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    readonly dialect: Dialect,
  ) {
    this.lines = new Lines(text);
    this.frontMatter = readFrontMatter(text);
    const wrappers = dialect === 'mdx' ? mdxWrappers(text) : [];
    this.body = mask(text, [{ start: 0, end: this.frontMatter.end }, ...wrappers]);
    const blocks = readBlocks(this.body, this.lines, dialect);
    this.codeBlocks = [...blocks.fences, ...blocks.indentedCode];
    this.isSilenced = silencer(this.lines, this.codeBlocks);

    const inline = mask(this.body, this.codeBlocks);
    this.literals = findLiterals(inline, this.lines, blocks, dialect);
    const { code, math, comments } = this.literals;
    const filled = [...code, ...math].map((span) => ({ ...span, filler: codeFiller }));
    const markup = mask(inline, [...filled, ...comments]);
    this.statements = dialect === 'mdx' ? findStatements(markup) : [];
    this.markup = mask(markup, this.statements);

    this.fences = blocks.fences;
    this.headings = blocks.headings.filter(({ start, end }) =>
      /[^\s\u0001]/.test(this.markup.slice(start, end)),
    );
    this.#definitions = blocks.definitions;
    this.tags = findTags(this.markup);
    const found = findLinks(this.markup, blocks.definitions, this.tags);
    this.links = found.links;
    this.references = found.references;
  }

  /** Only the words that a reader sees. */
  get prose(): string {
    this.#prose ??= mask(this.markup, [
      ...this.tags,
      ...this.links,
      ...this.#definitions,
      ...spansOf(this.markup, notProse),
    ]);
    return this.#prose;
  }

  textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  field(name: string): string | undefined {
    return this.frontMatter.fields.get(name) ?? undefined;
  }
}

/** Docusaurus runs what an `mdx-code-block` fence holds, so the fence itself is dropped. */
function mdxWrappers(text: string): Span[] {
  if (!text.includes('mdx-code-block')) return [];
  return [...text.matchAll(/^(`{3,})mdx-code-block\n[^]*?^\1$/gm)].flatMap((match) => {
    const end = match.index + match[0].length;
    return [
      { start: match.index, end: text.indexOf('\n', match.index) },
      { start: text.lastIndexOf('\n', end - 1), end },
    ];
  });
}
