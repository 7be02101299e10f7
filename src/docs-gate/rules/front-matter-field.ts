import { stringify } from 'yaml';
import { nameOf } from '../../text/paths.js';
import { evidenceOf } from '../conventions/majority.js';
import type { Field } from '../conventions/structure.js';
import type { Edit } from '../edits.js';
import type { Page } from '../page/page.js';
import type { StyleRule } from './rule.js';

export const frontMatterField: StyleRule = {
  name: 'front-matter-field',
  severity: 'warning',
  concern: 'structure',
  check({ page, conventions }) {
    const isNote = page.frontMatter.end === 0 && nameOf(page.path) === 'README.md';
    if (isNote || page.frontMatter.isForeign) return [];
    const { fields } = page.frontMatter;
    const lacking = conventions.fields.filter(
      ({ enforced, value }) => enforced && (!fields.has(value) || fields.get(value) === null),
    );
    const lines = lacking.map((field) => (fields.has(field.value) ? '' : lineFor(page, field)));
    // The fields share one edit, or a page without front matter would get a block for each.
    const edit = insertion(page, lines.join(''));
    return lacking.map((field, index) => ({
      at: edit.start,
      message: `The front matter has no \`${field.value}\` (${evidenceOf(field)}${field.evidence ? ' have one' : ''}).`,
      edits: lines[index] ? [edit] : undefined,
    }));
  },
};

function lineFor(page: Page, { value: name, usualLine }: Field): string {
  const title = page.headings.find(({ level }) => level === 1)?.title;
  if (name === 'title') return title ? stringify({ title }, { lineWidth: 0 }) : '';
  return usualLine && name !== 'description' ? `${usualLine}\n` : '';
}

function insertion(page: Page, lines: string): Edit {
  const { end } = page.frontMatter;
  const alters = 'front-matter';
  if (end === 0) return { start: 0, end: 0, text: `---\n${lines}---\n\n`, alters };
  const closing = page.lines.start(page.lines.at(end - 1));
  return { start: closing, end: closing, text: lines, alters };
}
