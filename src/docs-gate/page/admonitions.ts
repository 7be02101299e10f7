import type { Page } from './page.js';

export const admonitionSyntaxes = {
  colons: ':::note',
  bangs: '!!! note',
  alert: '> [!NOTE]',
  component: '<Callout>',
} as const;
export type AdmonitionSyntax = keyof typeof admonitionSyntaxes;

const opening =
  /^[ \t>]*?(?:(?<colons>:{3,} *)|(?<bangs>(?:!!!|\?\?\?\+?) +)|(?<alert>> *\[!)|(?<component><(?=Callout\b|Admonition\b)))(?<type>[A-Za-z][\w.-]*)/gm;

const calloutTypes = /^(note|tip|info|warning|danger|caution|important|callout|admonition)$/i;

/** Where admonitions open. Other uses of the same marks, such as `::: code-group`, are left out. */
export function admonitionsOf(page: Page) {
  return [...page.markup.matchAll(opening)].flatMap((match) => {
    const { type = '', ...marks } = match.groups ?? {};
    const syntax = (Object.keys(marks) as AdmonitionSyntax[]).find((name) => marks[name]);
    if (!syntax || (syntax === 'colons' && !calloutTypes.test(type))) return [];
    return [{ start: match.index, syntax, type }];
  });
}
