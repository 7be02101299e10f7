import { count, list } from '../text/phrases.js';
import {
  codeFence,
  codeSpan,
  defuse,
  escapeHtml,
  escapeMarkdown,
  escapeProse,
  markdownLink,
  escapeLine,
  spansOf,
} from './escape.js';

/** How one output format shows text. */
export interface Syntax {
  text: (text: string) => string;
  code: (text: string) => string;
  prose: (text: string) => string;
  strong: (text: string) => string;
  fence: (text: string, language: string) => string;
  link: (text: string, url: string) => string;
}

/** Stands for a pipe in code until it is known whether its line is a table row. */
export const pendingPipe = '\u0001';

function holdPipes(markdown: string): string {
  return markdown.replaceAll('|', pendingPipe);
}

export const markdownSyntax: Syntax = {
  text: (text) => holdPipes(escapeMarkdown(text)),
  code: (text) => holdPipes(codeSpan(text)),
  prose: (text) => holdPipes(escapeProse(text)),
  strong: (text) => `**${markdownSyntax.text(text)}**`,
  fence: codeFence,
  link: markdownLink,
};

export const htmlSyntax: Syntax = {
  text: escapeHtml,
  code: (text) => `<code>${escapeHtml(text)}</code>`,
  prose: (text) =>
    spansOf(text)
      .map((span) => (span.code ? htmlSyntax.code(span.text) : escapeHtml(span.text)))
      .join(''),
  strong: (text) => `<strong>${escapeHtml(text)}</strong>`,
  fence: (text) => `<pre>${htmlSyntax.code(text)}</pre>`,
  link: (text, url) =>
    /^https?:\/\//i.test(url)
      ? `<a href="${escapeHtml(url)}" rel="noreferrer">${escapeHtml(text)}</a>`
      : escapeHtml(text),
};

/** For data files: nothing is escaped, and code is in backticks. */
export const plainSyntax: Syntax = {
  text: escapeLine,
  code: codeSpan,
  prose: escapeLine,
  strong: escapeLine,
  fence: codeFence,
  link: escapeLine,
};

/** Output that is already escaped. */
export class Markup {
  constructor(readonly markup: string) {}

  toString(): string {
    return this.markup;
  }
}

export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || value === true) return String(value);
  if (value instanceof Markup) return value.markup;
  return Array.isArray(value) ? value.map(textOf).join(', ') : '';
}

function isPresent(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

function amountOf(value: unknown): number {
  return Array.isArray(value) ? value.length : Number(value ?? 0);
}

type TemplateFunction = (...values: unknown[]) => unknown;

/** What a template can call, beside Handlebars' own blocks. docs/documents.md lists them. */
export function templateFunctions(syntax: Syntax): Record<string, TemplateFunction> {
  function listOf(show: (text: string) => string): TemplateFunction {
    return (items, most = Infinity) => {
      const shown = Array.isArray(items) ? items.map((item) => show(textOf(item))) : [];
      // "And 1 more" is no shorter than the item itself.
      return new Markup(list(shown, shown.length > Number(most) + 1 ? Number(most) : Infinity));
    };
  }

  const functions: Record<string, TemplateFunction> = {
    code: (text) => new Markup(syntax.code(textOf(text))),
    prose: (text) => new Markup(syntax.prose(textOf(text))),
    strong: (text) => new Markup(syntax.strong(textOf(text))),
    html: (text) => new Markup(htmlSyntax.prose(defuse(escapeLine(textOf(text))))),
    fence: (text, language) => new Markup(syntax.fence(textOf(text), textOf(language))),
    link: (text, url) => new Markup(syntax.link(textOf(text), textOf(url))),
    list: listOf(syntax.text),
    codeList: listOf(syntax.code),
    strongList: listOf(syntax.strong),
    proseList: listOf(syntax.prose),
    quoteList: listOf((text) => `“${syntax.prose(text)}”`),
    count: (amount, singular, plural) =>
      count(amountOf(amount), textOf(singular), textOf(plural) || undefined),
    plural: (amount, one, many) => (amountOf(amount) === 1 ? one : many),
    inc: (value) => Number(value) + 1,
    eq: (a, b) => a === b,
    not: (value) => !isPresent(value),
    and: (...values) => values.every(isPresent),
    or: (...values) => values.some(isPresent),
  };

  // Handlebars passes its own options last, which would fill an optional parameter.
  return Object.fromEntries(
    Object.entries(functions).map(([name, call]) => [
      name,
      (...values: unknown[]) => call(...values.slice(0, -1)),
    ]),
  );
}
