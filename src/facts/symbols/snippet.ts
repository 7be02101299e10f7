import { diffArrays } from 'diff';
import { clip } from './clip.js';

const mostLines = 8;

interface Run {
  before: string[];
  after: string[];
}

function weightOf({ before, after }: Run): number {
  const code = [...before, ...after].filter(
    (line) => /\w/.test(line) && !/^\s*(\/\/|\/?\*|#)/.test(line),
  );
  const decisive = code.filter((line) =>
    /\b(if|return|throw|raise|match|switch|case)\b/.test(line),
  );
  return Math.min(code.length, mostLines) + 2 * Math.min(decisive.length, 3);
}

function show(lines: readonly string[]): string {
  const shown = lines.slice(0, mostLines);
  const indent = Math.min(...shown.map((line) => line.search(/\S/)).filter((at) => at >= 0));
  const text = shown.map((line) => clip(line.slice(indent).trimEnd(), 160)).join('\n');
  return (lines.length > mostLines ? `${text}\n…` : text).replace(/^\n+|\n+$/g, '');
}

/** The edit that says most about how a symbol changed: the largest, with decisions counting extra. */
export function snippetOf(before: string[], after: string[]): { before: string; after: string } {
  const [old, current] = [before, after].map((lines) => lines.map((line) => line.trim()));
  const changes = diffArrays(old ?? [], current ?? [], { maxEditLength: 400 }) ?? [];
  const runs: Run[] = [];
  let run: Run | undefined;
  let [oldAt, newAt] = [0, 0];
  for (const { added, removed, count } of changes) {
    const deleted = added ? [] : before.slice(oldAt, (oldAt += count));
    const inserted = removed ? [] : after.slice(newAt, (newAt += count));
    if (added || removed) {
      if (!run) runs.push((run = { before: [], after: [] }));
    } else if (count > 1 || newAt === after.length) {
      run = undefined;
    }
    run?.before.push(...deleted);
    run?.after.push(...inserted);
  }
  const [best = { before, after }] = runs.toSorted((a, b) => weightOf(b) - weightOf(a));
  return { before: show(best.before), after: show(best.after) };
}
