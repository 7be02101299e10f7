import { editsOf, isSame, type Edit } from '../../text/line-edits.js';
import { boundNames, isImport } from './names.js';
import type { Region } from './regions.js';

export type Action =
  'keep ours' | 'keep theirs' | 'merge both' | 'rewrite' | 'regenerate' | 'choose';

export interface Advice {
  action: Action;
  reason: string;
  /** Present when the resolution is mechanical: it needs no judgment and loses neither side's edit. */
  lines?: string[];
}

const plainList = /(^|\/)(\.\w*ignore|AUTHORS|CONTRIBUTORS)(\.\w+)?$/;
const changelog = /(^|\/)(changelog|changes|history|news)(\.(md|rst|txt))?$/i;
/** Comparing costs the square of a region's length. */
const longestRegion = 2000;
const gravity: Action[] = ['rewrite', 'choose', 'merge both'];

const bothAddUnordered: Advice = {
  action: 'merge both',
  reason: 'both sides add lines here; their order, and any overlap, is yours to judge',
};
const bothAddFile: Advice = {
  action: 'choose',
  reason: 'both sides add this file, so a line that one lacks may be left out on purpose',
};
const importedTwice: Advice = { action: 'rewrite', reason: 'both sides import the same name' };

function overlap(a: Edit, b: Edit): boolean {
  return a.start < b.end && b.start < a.end;
}

function isInsertion({ start, end }: Edit): boolean {
  return start === end;
}

/** Git also reports edits that only touch. These are safe to join when each is to lines of its own. */
function clash(a: Edit, b: Edit, isUnordered: boolean): boolean {
  if (a.start > b.end || b.start > a.end) return false;
  // A line added beside lines that the other side removes or multiplies has no sure place.
  const [insertion, rest] = isInsertion(a) ? [a, b] : [b, a];
  const isAdrift = isInsertion(insertion) && rest.lines.length !== rest.end - rest.start;
  return overlap(a, b) || sharesLine(a, b) || (isAdrift && !(isUnordered && !isInsertion(rest)));
}

function sharesLine(a: Edit, b: Edit): boolean {
  return a.lines.some((line) => /\w/.test(line) && b.lines.includes(line));
}

function describeClash(ours: Edit, theirs: Edit): Advice {
  if (isInsertion(ours) && isInsertion(theirs)) return bothAddUnordered;
  if (!overlap(ours, theirs) && sharesLine(ours, theirs)) {
    return { action: 'rewrite', reason: 'both sides add the same line, amid changes that differ' };
  }
  if (ours.lines.length === 0 && theirs.lines.length === 0) {
    const reason = 'both sides remove some of the same lines, and one removes more';
    return { action: 'choose', reason };
  }
  const sides = [
    ['ours', ours, 'theirs', theirs],
    ['theirs', theirs, 'ours', ours],
  ] as const;
  for (const [side, edit, otherSide, other] of sides) {
    const isRemoval = other.lines.length === 0;
    if (isInsertion(edit)) {
      const place = overlap(edit, other) ? 'among' : 'next to';
      const fact = `${side} adds lines ${place} lines that ${otherSide} ${isRemoval ? 'removes' : 'replaces'}`;
      const reason = `${fact}; whether and where they still belong is yours to judge`;
      return { action: isRemoval ? 'choose' : 'rewrite', reason };
    }
    if (isRemoval) {
      const reason = `${otherSide} removes lines that ${side} changes; if they moved, make the change there`;
      return { action: 'choose', reason };
    }
  }
  return { action: 'rewrite', reason: 'both sides change the same lines' };
}

function mergeEdits({ base, ours, theirs }: Region, path: string): Advice {
  const mine = editsOf(base, ours);
  const other = editsOf(base, theirs).filter(
    (b) => !mine.some((a) => a.start === b.start && a.end === b.end && isSame(a.lines, b.lines)),
  );
  const isImports = [...base, ...ours, ...theirs].every((line) => isImport(line, path));
  const clashes = mine.flatMap((a) =>
    other.filter((b) => clash(a, b, isImports)).map((b) => describeClash(a, b)),
  );
  // The gravest clash speaks for the region.
  const [worst] = clashes.toSorted((a, b) => gravity.indexOf(a.action) - gravity.indexOf(b.action));
  if (worst) return worst;

  const [oursAdds, theirsAdds] = [mine, other].map((edits) => edits.flatMap(({ lines }) => lines));
  if (isImports && importsTwice(oursAdds ?? [], theirsAdds ?? [])) return importedTwice;
  const lines = [...base];
  const lastFirst = [...mine, ...other].sort((a, b) => b.start - a.start || b.end - a.end);
  for (const edit of lastFirst) lines.splice(edit.start, edit.end - edit.start, ...edit.lines);
  const reason = 'the sides differ on neighbouring lines, not the same ones';
  return { action: 'merge both', reason, lines };
}

function importsTwice(ours: readonly string[], theirs: readonly string[]): boolean {
  const known = new Set(ours.flatMap(boundNames));
  return theirs.flatMap(boundNames).some((name) => known.has(name));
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
  const lines = [...ours, ...extra];
  const added = lines.filter((line) => line.trim() !== '');
  if (added.every((line) => isImport(line, path))) {
    if (importsTwice(ours, extra)) return importedTwice;
    return { action: 'merge both', reason: 'both sides add imports', lines };
  }
  const isBullets = changelog.test(path) && added.every((line) => /^[-*] /.test(line));
  if (isBullets || (plainList.test(path) && !added.some((line) => line.startsWith('!')))) {
    return { action: 'merge both', reason: 'both sides add entries to a list', lines };
  }
  return bothAddUnordered;
}

/** `isNew` is for a file that both sides add. */
export function adviseOn(region: Region, path: string, isNew = false): Advice {
  const { base, ours, theirs } = region;
  const [trimmedBase = [], trimmedOurs = [], trimmedTheirs = []] = [base, ours, theirs].map(
    (lines) =>
      // In Markdown, two spaces at the end of a line are a line break.
      lines.map((line) => (/\.mdx?$/.test(path) ? line : line.trimEnd())),
  );
  if (isSame(trimmedOurs, trimmedTheirs)) {
    const reason = 'the sides differ only in trailing white space';
    return { action: 'keep ours', reason, lines: ours };
  }
  if (isNew && !plainList.test(path)) return bothAddFile;
  const trailing = 'changes only trailing white space';
  if (isSame(trimmedBase, trimmedTheirs)) {
    return { action: 'keep ours', reason: `theirs ${trailing}`, lines: ours };
  }
  if (isSame(trimmedBase, trimmedOurs)) {
    return { action: 'keep theirs', reason: `ours ${trailing}`, lines: theirs };
  }
  if (base.length + ours.length + theirs.length > longestRegion) {
    return { action: 'rewrite', reason: 'the conflict is too long to compare line by line' };
  }
  if (base.length === 0) return bothAdd(region, path);
  const merged = mergeEdits(region, path);
  if (merged.lines) return merged;

  const [bare, bareOurs, bareTheirs] = [base, ours, theirs].map((side) =>
    side.join('').replace(/\s+/g, ''),
  );
  const spacing = 'changes only white space; apply that again afterwards';
  if (bare === bareTheirs) return { action: 'keep ours', reason: `theirs ${spacing}` };
  if (bare === bareOurs) return { action: 'keep theirs', reason: `ours ${spacing}` };
  return merged;
}
