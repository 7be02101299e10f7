import type { DiffEntry } from '../../../git/diff.js';
import type { Hunk } from '../../../git/hunks.js';

export type Purpose = 'fix' | 'feature' | 'refactor' | 'other';

/** A run of replaced lines: where it starts before the change, its length before, and its length after. */
export type Edit = [start: number, before: number, after: number];

export interface FileFootprint {
  path: string;
  oldPath?: string;
  status: DiffEntry['status'];
  edits: Edit[];
  /** Added lines that hold code, not comments, imports or lone brackets. */
  code: number;
  /** Branches, loops and conditions among them. */
  branches: number;
}

/** What the likelihood model needs to know of one change. Nothing in it says who made it. */
export interface Footprint {
  purpose: Purpose;
  files: FileFootprint[];
}

export function purposeOf(subject: string): Purpose {
  const type = /^(\w+)(\(.*?\))?!?:/.exec(subject)?.[1]?.toLowerCase();
  if (type === 'fix' || type === 'revert') return 'fix';
  if (type === 'feat') return 'feature';
  if (type === 'refactor' || type === 'perf') return 'refactor';
  if (type && /^(chore|docs|tests?|ci|build|style)$/.test(type)) return 'other';
  if (/\b(typos?|docs?|lint|tests?|bump|release)\b/i.test(subject)) return 'other';
  if (/\b(fix(e[sd])?|bug(fix)?|hotfix|regression|revert)\b/i.test(subject)) return 'fix';
  if (/\b(refactor|clean ?up|simplify|rename|move)/i.test(subject)) return 'refactor';
  return /\b(add(s|ed)?|support|implement|introduce|allow|feature)\b/i.test(subject)
    ? 'feature'
    : 'other';
}

const notCode = /^\s*($|\/\/|\/?\*|#|[\])};,]+\s*$|import\b|from\b|use\b)/;
const branch = /\b(if|elif|for|while|case|catch|except|match)\b|&&|\|\||\?\?| \? /g;

export function fileFootprint(
  { path, oldPath, status }: DiffEntry,
  hunks: readonly Hunk[],
): FileFootprint {
  const footprint: FileFootprint = { path, oldPath, status, edits: [], code: 0, branches: 0 };
  for (const { lines } of hunks) {
    let edit: Edit | undefined;
    for (const { type, text, oldLine } of lines) {
      if (type === 'context') {
        edit = undefined;
        continue;
      }
      if (!edit) footprint.edits.push((edit = [oldLine, 0, 0]));
      edit[type === 'deleted' ? 1 : 2] += 1;
      if (type === 'deleted' || notCode.test(text)) continue;
      footprint.code += 1;
      footprint.branches += text.match(branch)?.length ?? 0;
    }
  }
  return footprint;
}
