import { diffArrays } from 'diff';
import type { Region } from './regions.js';

export type Action =
  'keep ours' | 'keep theirs' | 'merge both' | 'rewrite' | 'regenerate' | 'choose';

export interface Advice {
  action: Action;
  reason: string;
  /** Present when the resolution is mechanical: it needs no judgment and loses neither side's edit. */
  lines?: string[];
}

/** The base lines from `start` up to `end` become `lines`. */
interface Edit {
  start: number;
  end: number;
  lines: string[];
}

const importLine =
  /^(import .*['"];?|import [\w.*]+( as \w+)?;?|from [\w.]+ import [\w, ]+|(const|var) .* = require\(.*\);?|export (\*|\{.*\}) from .*|(pub )?(use|mod) .*;|#include .*|using [\w.]+;)\s*$/;
const goImport = /^\t(\w+ )?"[\w./-]+"\s*$/;
const plainList = /(^|\/)(\.\w*ignore|AUTHORS|CONTRIBUTORS)(\.\w+)?$/;
const changelog = /(^|\/)(changelog|changes|history|news)(\.(md|rst|txt))?$/i;
/** Comparing costs the square of a region's length. */
const longestRegion = 2000;

function isSame(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((line, at) => line === b[at]);
}

function editsOf(base: string[], side: string[]): Edit[] {
  const edits: Edit[] = [];
  let at = 0;
  let open: Edit | undefined;
  for (const { added, removed, value } of diffArrays(base, side)) {
    if (!added && !removed) open = undefined;
    else if (!open) edits.push((open = { start: at, end: at, lines: [] }));
    if (added) open?.lines.push(...value);
    else at += value.length;
    if (open) open.end = at;
  }
  return edits;
}

/** Git also reports edits that only touch. These are safe to join when each is to lines of its own. */
function joinEdits({ base, ours, theirs }: Region): string[] | undefined {
  const mine = editsOf(base, ours);
  const other = editsOf(base, theirs).filter(
    (b) => !mine.some((a) => a.start === b.start && a.end === b.end && isSame(a.lines, b.lines)),
  );
  function clash(a: Edit, b: Edit): boolean {
    if (a.start > b.end || b.start > a.end) return false;
    const overlaps = a.start < b.end && b.start < a.end;
    // A line added beside lines that the other side removes or multiplies has no sure place.
    const [insertion, rest] = a.start === a.end ? [a, b] : [b, a];
    const isAdrift =
      insertion.start === insertion.end && rest.lines.length !== rest.end - rest.start;
    const isTwice = a.lines.some((line) => /\w/.test(line) && b.lines.includes(line));
    return overlaps || isAdrift || isTwice;
  }
  if (mine.some((a) => other.some((b) => clash(a, b)))) return undefined;

  const lines = [...base];
  const lastFirst = [...mine, ...other].sort((a, b) => b.start - a.start || b.end - a.end);
  for (const edit of lastFirst) lines.splice(edit.start, edit.end - edit.start, ...edit.lines);
  return lines;
}

function bothAdd({ ours, theirs }: Region, path: string): Advice {
  for (const [action, long, short] of [
    ['keep ours', ours, theirs],
    ['keep theirs', theirs, ours],
  ] as const) {
    if (isSame(long.slice(0, short.length), short) || isSame(long.slice(-short.length), short)) {
      return { action, reason: 'one side adds all that the other does, and more', lines: long };
    }
  }
  const extra = theirs.filter((line) => !ours.includes(line));
  const added = [...ours, ...extra].filter((line) => line.trim() !== '');
  const lines = [...ours, ...extra];
  if (
    added.every((line) => importLine.test(line) || (path.endsWith('.go') && goImport.test(line)))
  ) {
    const known = new Set(ours.flatMap(boundNames));
    if (!extra.flatMap(boundNames).some((name) => known.has(name))) {
      return { action: 'merge both', reason: 'both sides add imports', lines };
    }
    return { action: 'rewrite', reason: 'both sides import the same name' };
  }
  const isBullets = changelog.test(path) && added.every((line) => /^[-*] /.test(line));
  if (isBullets || (plainList.test(path) && !added.some((line) => line.startsWith('!')))) {
    return { action: 'merge both', reason: 'both sides add entries to a list', lines };
  }
  return {
    action: 'merge both',
    reason: 'both sides add lines here; their order, and any overlap, is yours to judge',
  };
}

/** The names that an import line may bring into scope. */
function boundNames(line: string): string[] {
  const bare = line.replace(/^from \S+|(['"]).*\1|\w+(\.|::|\/)/g, '');
  const keyword =
    /^(import|export|from|as|type|const|var|require|pub|use|mod|include|using|static|h)$/;
  return (bare.match(/\w+/g) ?? []).filter((word) => !keyword.test(word));
}

export function adviseOn(region: Region, path: string): Advice {
  const { base, ours, theirs } = region;
  const [trimmedBase = [], trimmedOurs = [], trimmedTheirs = []] = [base, ours, theirs].map(
    (lines) =>
      // In Markdown, two spaces at the end of a line are a line break.
      lines.map((line) => (/\.mdx?$/.test(path) ? line : line.trimEnd())),
  );
  if (isSame(trimmedOurs, trimmedTheirs)) {
    return { action: 'keep ours', reason: 'both sides make the same edit', lines: ours };
  }
  if (isSame(trimmedBase, trimmedTheirs)) {
    return { action: 'keep ours', reason: 'theirs changes only trailing white space', lines: ours };
  }
  if (isSame(trimmedBase, trimmedOurs)) {
    return {
      action: 'keep theirs',
      reason: 'ours changes only trailing white space',
      lines: theirs,
    };
  }
  if (base.length + ours.length + theirs.length > longestRegion) {
    return { action: 'rewrite', reason: 'both sides rewrite a long stretch' };
  }
  if (base.length === 0) return bothAdd(region, path);
  const lines = joinEdits(region);
  if (lines)
    return {
      action: 'merge both',
      reason: 'the sides edit neighbouring lines, not the same ones',
      lines,
    };

  const [bare, bareOurs, bareTheirs] = [base, ours, theirs].map((side) =>
    side.join('').replace(/\s+/g, ''),
  );
  if (bare === bareTheirs)
    return {
      action: 'keep ours',
      reason: 'theirs changes only the layout; apply it again afterwards',
    };
  if (bare === bareOurs)
    return {
      action: 'keep theirs',
      reason: 'ours changes only the layout; apply it again afterwards',
    };
  if (ours.length === 0 || theirs.length === 0) {
    const [remover, editor] = ours.length === 0 ? ['ours', 'theirs'] : ['theirs', 'ours'];
    return {
      action: 'choose',
      reason: `${remover} removes lines that ${editor} edits; if they moved, make the edit there`,
    };
  }
  return { action: 'rewrite', reason: 'both sides edit the same lines' };
}
