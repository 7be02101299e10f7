import type { Change, Skipped } from '../../change/change.js';
import { append, compareText, unique } from '../../collections.js';

interface Rule {
  segments: string[];
  /** `docs/` owns only what is in a folder, and `docs/*` only files directly in it. */
  matches: 'file' | 'folder' | 'either';
  owners: string[];
}

const locations = ['.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS'];
const owner = /^(@[\w-]+(\/[\w.-]+)?|[^\s@]+@[^\s@]+\.\w+)$/;

function ruleOf(line: string): Rule[] {
  const [pattern, ...owners] = line.replace(/(^|\s)#.*/, '').match(/(?:\\.|\S)+/g) ?? [];
  // GitHub skips a line with a bad owner or with syntax that it does not share with gitignore.
  if (!pattern || /^(!|\\#)|\*{3}/.test(pattern) || !owners.every((it) => owner.test(it)))
    return [];
  const segments = pattern.split('/').filter(Boolean);
  if (!pattern.slice(0, -1).includes('/')) segments.unshift('**');
  if (segments.at(-1) === '**') segments.push('*');
  if (pattern.endsWith('/')) return [{ segments, matches: 'folder', owners }];
  return [{ segments, matches: segments.at(-1) === '*' ? 'file' : 'either', owners }];
}

/** Wildcard matching that returns only to the last star, so no pattern makes it slow. */
function matchesAll(
  pattern: readonly string[],
  items: readonly string[],
  star: string,
  accepts: (part: string, item: string) => boolean,
): boolean {
  let [at, index, starAt, starIndex] = [0, 0, -1, 0];
  while (index < items.length) {
    const part = pattern[at];
    if (part === star) [starAt, starIndex, at] = [at, index, at + 1];
    else if (part !== undefined && accepts(part, items[index] ?? ''))
      [at, index] = [at + 1, index + 1];
    else if (starAt >= 0) [at, index, starIndex] = [starAt + 1, starIndex + 1, starIndex + 1];
    else return false;
  }
  return pattern.slice(at).every((part) => part === star);
}

function matchesName(pattern: string, name: string): boolean {
  if (!/[*?\\]/.test(pattern)) return pattern === name;
  const parts = pattern.match(/\\.|./gsu) ?? [];
  return matchesAll(
    parts,
    Array.from(name),
    '*',
    (part, it) => part === '?' || part.replace(/^\\(?=.)/, '') === it,
  );
}

function covers({ segments, matches }: Rule, path: readonly string[]): boolean {
  if (matches !== 'folder' && matchesAll(segments, path, '**', matchesName)) return true;
  return matches !== 'file' && matchesAll([...segments, '**', '*'], path, '**', matchesName);
}

/** The owners of a path: those of the last rule that matches it. */
export function parseCodeOwners(text: string): (path: string) => string[] {
  const rules = text.split('\n').flatMap(ruleOf);
  return (path) => {
    const segments = path.split('/');
    return rules.findLast((rule) => covers(rule, segments))?.owners ?? [];
  };
}

/** Most files first. A moved file also concerns the owners of the place that it left. */
export async function readOwners({
  trusted,
  files,
}: Change): Promise<{ owners: { owner: string; files: string[] }[]; skipped: Skipped[] }> {
  const location = locations.find((path) => trusted.has(path));
  const text = location === undefined ? '' : await trusted.text(location);
  if (text === undefined) {
    const reason = `\`${location}\` is not text, is a link or is over 2 MB, so no owners are named`;
    return { owners: [], skipped: [{ reason }] };
  }
  const ownersOf = parseCodeOwners(text);
  const owned = new Map<string, string[]>();
  for (const { path, oldPath } of files) {
    const owners = unique([...ownersOf(path), ...(oldPath ? ownersOf(oldPath) : [])]);
    for (const name of owners) append(owned, name, path);
  }
  const owners = [...owned]
    .map(([name, paths]) => ({ owner: name, files: paths }))
    .sort((a, b) => b.files.length - a.files.length || compareText(a.owner, b.owner));
  return { owners, skipped: [] };
}
