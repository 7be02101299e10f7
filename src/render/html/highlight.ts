import core from 'highlight.js/lib/core';
import bash from 'highlight.js/lib/languages/bash';
import css from 'highlight.js/lib/languages/css';
import dockerfile from 'highlight.js/lib/languages/dockerfile';
import go from 'highlight.js/lib/languages/go';
import ini from 'highlight.js/lib/languages/ini';
import java from 'highlight.js/lib/languages/java';
import javascript from 'highlight.js/lib/languages/javascript';
import json from 'highlight.js/lib/languages/json';
import python from 'highlight.js/lib/languages/python';
import rust from 'highlight.js/lib/languages/rust';
import sql from 'highlight.js/lib/languages/sql';
import typescript from 'highlight.js/lib/languages/typescript';
import xml from 'highlight.js/lib/languages/xml';
import yaml from 'highlight.js/lib/languages/yaml';
import { escapeHtml } from '../escape.js';
import { languageOf } from '../evidence/snippets.js';

const highlighter = core.newInstance();
const grammars = {
  bash,
  css,
  dockerfile,
  go,
  ini,
  java,
  javascript,
  json,
  python,
  rust,
  sql,
  typescript,
  xml,
  yaml,
};
for (const [name, grammar] of Object.entries(grammars)) highlighter.registerLanguage(name, grammar);

/** One string of HTML for each line. The lines are read together, since strings and comments span them. */
export function highlightLines(lines: readonly string[], path: string): string[] {
  const { language } = languageOf(path);
  if (!highlighter.getLanguage(language)) return lines.map(escapeHtml);
  const { value } = highlighter.highlight(lines.join('\n'), { language, ignoreIllegals: true });
  const open: string[] = [];
  return value.split('\n').map((line) => {
    const carried = open.join('');
    for (const [tag] of line.matchAll(/<[^>]+>/g)) {
      if (tag === '</span>') open.pop();
      else open.push(tag);
    }
    return carried + line + '</span>'.repeat(open.length);
  });
}

/** Marks the characters from `start` up to `end` in a highlighted line. */
export function markRange(html: string, start: number, end: number): string {
  let position = 0;
  return html.replace(/<[^>]+>|[^<]+/g, (piece) => {
    if (piece.startsWith('<')) return piece;
    const characters = piece.match(/&[#\w]+;|[^]/g) ?? [];
    const [from, to] = [Math.max(0, start - position), Math.max(0, end - position)];
    position += characters.length;
    const marked = characters.slice(from, to).join('');
    if (marked === '') return piece;
    return `${characters.slice(0, from).join('')}<mark>${marked}</mark>${characters.slice(to).join('')}`;
  });
}
