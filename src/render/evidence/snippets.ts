import type { Concept } from '../../facts/code-schema.js';
import { extensionOf, nameOf } from '../../text/paths.js';
import { escapeLine } from '../escape.js';

type Comment = [open: string, close?: string];

const slashes: Comment = ['//'];
const hash: Comment = ['#'];

/** A fence's language, how that language writes a comment, and its extensions. */
const languages: [language: string, comment: Comment, extensions: string][] = [
  ['typescript', slashes, 'ts mts cts'],
  ['tsx', slashes, 'tsx'],
  ['javascript', slashes, 'js mjs cjs jsx'],
  ['python', hash, 'py pyi'],
  ['go', slashes, 'go'],
  ['java', slashes, 'java'],
  ['kotlin', slashes, 'kt kts'],
  ['scala', slashes, 'scala'],
  ['rust', slashes, 'rs'],
  ['c', slashes, 'c h'],
  ['cpp', slashes, 'cc cpp cxx hpp'],
  ['csharp', slashes, 'cs'],
  ['swift', slashes, 'swift'],
  ['php', slashes, 'php'],
  ['ruby', hash, 'rb'],
  ['bash', hash, 'sh bash zsh'],
  ['sql', ['--'], 'sql'],
  ['prisma', slashes, 'prisma'],
  ['jsonc', slashes, 'json jsonc json5'],
  ['yaml', hash, 'yml yaml'],
  ['toml', hash, 'toml'],
  ['hcl', hash, 'tf hcl'],
  ['css', ['/*', ' */'], 'css scss less'],
  ['html', ['<!--', ' -->'], 'html htm vue svelte'],
  ['xml', ['<!--', ' -->'], 'xml svg'],
  ['markdown', ['<!--', ' -->'], 'md mdx'],
];

export function languageOf(path: string): { language: string; comment: Comment } {
  if (nameOf(path).startsWith('Dockerfile')) return { language: 'dockerfile', comment: hash };
  const extension = extensionOf(path).slice(1);
  const found = languages.find(([, , extensions]) => extensions.split(' ').includes(extension));
  return { language: found?.[0] ?? 'text', comment: found?.[1] ?? hash };
}

/** Code headed by its path as a comment, with both sides named when there are two. */
export function snippetView({ path, before, after }: NonNullable<Concept['snippet']>) {
  const { language, comment } = languageOf(path);

  function remark(text: string): string {
    return `${comment[0]} ${text}${comment[1] ?? ''}`;
  }

  function sides(): string[] {
    if (before.trim() === '') return [after];
    if (after.trim() === '') return [remark('removed'), before];
    return [remark('before'), before.trimEnd(), '', remark('after'), after];
  }

  if ((before + after).trim() === '') return undefined;
  return { language, text: [remark(escapeLine(path)), ...sides()].join('\n') };
}
