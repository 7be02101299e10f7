import { parsePatch, type StructuredPatch } from 'diff';
import { causeOf, InputError } from '../errors.js';

export interface FilePatch {
  /** Absent for a new file, and for a deleted one. */
  oldPath?: string;
  newPath?: string;
  /** The start of the old blob's id, where git wrote the patch. */
  oldBlob?: string;
  patch: StructuredPatch;
}

export interface PatchText {
  files: FilePatch[];
  /** From the header that `git show` or `git format-patch` writes. */
  commit?: string;
  subject?: string;
  body: string;
}

const hint = 'Pipe in the output of git diff, git show, git format-patch or diff -u.';
const mailSignature = /^-- \n\d.*\n+(?=From [0-9a-f]{40}|$(?![^]))/gm;
const fileStart = /^(diff |Index: |--- .*\n\+\+\+ )/m;

/** Reads a unified diff, with or without git's headers and a commit message. */
export function readPatchText(input: string): PatchText {
  const text = input.replace(/\u001b\[[\d;]*m/g, '').replace(mailSignature, '');
  if (/^diff --(cc|combined) /m.test(text)) {
    throw new InputError('This is the combined diff of a merge. Name the merge commit instead.');
  }
  const start = text.search(fileStart);
  const files = start < 0 ? [] : parseFiles(text.slice(start));
  if (files.length === 0) throw new InputError(`The input is not a patch. ${hint}`);
  return { files, ...messageIn(text.slice(0, start)) };
}

function parseFiles(diff: string): FilePatch[] {
  return diff.split(/^(?=diff --git )/m).flatMap((part) => {
    const oldBlob = /^index ([0-9a-f]{7,64})\.\./m.exec(part)?.[1];
    return parsed(part)
      .filter((patch) => patch.oldFileName && (patch.hunks.length > 0 || patch.isGit))
      .map((patch) => ({ ...pathsOf(patch), oldBlob, patch }));
  });
}

function parsed(diff: string): StructuredPatch[] {
  try {
    return parsePatch(diff);
  } catch (error) {
    const reason = causeOf(error).replace(/ (for hunk )?at line \d+/, '');
    throw new InputError(`The patch is cut short or damaged (${reason}). ${hint}`);
  }
}

function pathsOf(patch: StructuredPatch): Pick<FilePatch, 'oldPath' | 'newPath'> {
  const isNew = patch.isCreate === true || patch.oldFileName === '/dev/null';
  const isGone = patch.isDelete === true || patch.newFileName === '/dev/null';
  let [from, to] = [segmentsOf(patch.oldFileName), segmentsOf(patch.newFileName)];
  // Prefixes such as a/ and b/, or old/ and new/, are no part of the path.
  const hasPrefixes =
    (!isNew && from.length > 1 && /^[aciow]$/.test(from[0] ?? '') && from[0] !== to[0]) ||
    (isNew && to.length > 1 && /^[bciow]$/.test(to[0] ?? '')) ||
    (from[0] !== to[0] &&
      from.length > 1 &&
      !patch.isGit &&
      from.at(-1) === to.at(-1) &&
      to.length > 1);
  if (hasPrefixes) [from, to] = [from.slice(1), to.slice(1)];

  const isMoved = patch.isRename === true || patch.isCopy === true || isGone;
  return {
    oldPath: isNew ? undefined : (isMoved ? from : to).join('/'),
    newPath: isGone ? undefined : to.join('/'),
  };
}

/** Without the parts that would leave the tree, or that git refuses. */
export function segmentsOf(path = ''): string[] {
  return path.split('/').filter((part) => !/^(\.{0,2}|\.git)$/i.test(part));
}

function messageIn(header: string): Pick<PatchText, 'commit' | 'subject' | 'body'> {
  const commit = /^(?:commit|From) ([0-9a-f]{40,64})\b/.exec(header)?.[1];
  const mail =
    /^Subject: (?:\[[^\]]*\] )?(.*(?:\n[ \t].*)*)\n(?:.+\n)*\n([^]*?)(?:^---$|$(?![^]))/m.exec(
      header,
    );
  if (mail)
    return { commit, subject: mail[1]?.replace(/\n\s+/g, ' '), body: mail[2]?.trim() ?? '' };
  const indented = commit ? (header.match(/(?<=^ {4}).*/gm) ?? []) : [];
  return { commit, subject: indented[0], body: indented.slice(1).join('\n').trim() };
}
