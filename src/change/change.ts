import type { DiffEntry } from '../git/diff.js';
import type { Hunk } from '../git/hunks.js';
import type { Commit } from '../git/log.js';
import type { EntryType, Snapshot } from '../git/snapshot.js';

export const fileKinds = [
  'source',
  'test',
  'docs',
  'config',
  'lock',
  'generated',
  'asset',
] as const;
export type FileKind = (typeof fileKinds)[number];

export const targetKinds = [
  'uncommitted',
  'staged',
  'branch',
  'commit',
  'range',
  'pull-request',
] as const;
export type TargetKind = (typeof targetKinds)[number];

export interface ChangedFile extends DiffEntry {
  kind: FileKind;
  type: EntryType;
  /** Empty for binary files, and for those listed under `skipped`. */
  hunks: Hunk[];
  /** Git shows other lines than `hunks` holds, because of the file's encoding or line ends. */
  recoded?: boolean;
}

/** Something that could not be analysed. A report must name every one. */
export interface Skipped {
  path?: string;
  reason: string;
}

export interface Change {
  target: TargetKind;
  /** For people: `feature/login`, `a1b2c3d`, `#12`. */
  label: string;
  /** For file names: `feature-login`, `a1b2c3d`, `pr-12`. */
  slug: string;
  pullNumber?: number;
  /** Absent before a root commit. */
  baseCommit?: string;
  /** Absent for uncommitted changes. */
  headCommit?: string;
  base: Snapshot;
  head: Snapshot;
  /** Where settings, templates and CODEOWNERS are read: the base branch, which the change cannot edit. */
  trusted: Snapshot;
  files: ChangedFile[];
  /** Sounding's own output. It is not among `files`, but is named and searched for secrets. */
  ownDocuments: ChangedFile[];
  /** Oldest first. */
  commits: Commit[];
  skipped: Skipped[];
  /** The kind of any path in the repository, changed or not. */
  kindOf: (path: string) => FileKind;
}

/** Source and configuration: what runs or steers the product, and so carries risk. */
export function isProduction(kind: FileKind): boolean {
  return kind === 'source' || kind === 'config';
}

/** The file's path before the change; `undefined` for an added file. */
export function pathBefore(
  file: Pick<ChangedFile, 'status' | 'path' | 'oldPath'>,
): string | undefined {
  return file.status === 'added' ? undefined : (file.oldPath ?? file.path);
}
