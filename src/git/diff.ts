import { limits } from '../limits.js';
import type { Git } from './git.js';
import { parseHunks, type Hunk } from './hunks.js';
import type { GitCall } from './process.js';

export type FileStatus = 'added' | 'modified' | 'deleted' | 'renamed';

export interface DiffEntry {
  path: string;
  oldPath?: string;
  status: FileStatus;
  /** Absent on the side where the file does not exist. */
  oldMode?: string;
  mode?: string;
  oldId?: string;
  id?: string;
  /** Git's own verdict, which counts UTF-16 and files marked `-diff` as binary. */
  binary: boolean;
  added: number;
  deleted: number;
}

/** Entries with their hunks, keyed by `blobPair`. */
export interface Diff {
  entries: DiffEntry[];
  hunks: Map<string, Hunk[]>;
}

// Plumbing with every choice spelled out, so that no user setting changes the result.
export const diffTree = [
  'diff-tree',
  '-r',
  '-M',
  '-l5000',
  '--no-ext-diff',
  '--no-textconv',
  '--ignore-submodules=none',
];

export const smallFilesOnly = ['-c', `core.bigFileThreshold=${limits.fileBytes}`];
export const patchFlags = ['--patch', '--full-index', '--no-color'];

const statuses: Record<string, FileStatus> = { A: 'added', D: 'deleted', R: 'renamed' };

/** Git stops at a blob that the repository lacks, so the paths of such blobs are left out by name. */
function narrowed(paths: readonly string[], without: readonly string[]): [string[], GitCall] {
  const pathspecs = [
    ...paths.map((path) => `:(literal)${path}`),
    ...without.map((path) => `:(literal,exclude)${path}`),
  ];
  return [['--', ...pathspecs], { env: { GIT_LITERAL_PATHSPECS: undefined } }];
}

export async function diffEntries(
  git: Git,
  base: string,
  head: string,
  without: readonly string[] = [],
): Promise<DiffEntry[]> {
  const [pathspecs, call] = narrowed([], without);
  const output = await git.text(
    [...diffTree, '-z', '--raw', '--numstat', base, head, ...pathspecs],
    call,
  );
  const { entries } = parseDiffEntries(output.split('\0'), 0);
  if (without.length === 0) return entries;
  const rest = await git.text(['diff-tree', '-r', '-z', '--raw', base, head, '--', ...without]);
  return [
    ...entries,
    ...parseRawEntries(rest.split('\0'), 0).entries.map((entry) => ({ ...entry, binary: true })),
  ];
}

/** Reads the NUL-separated fields of `--raw --numstat -z`. */
export function parseDiffEntries(
  fields: readonly string[],
  start: number,
): { entries: DiffEntry[]; next: number } {
  const { entries, next } = parseRawEntries(fields, start);
  let at = next;
  for (const entry of entries) {
    const [added, deleted] = (fields[at] ?? '').split('\t', 2);
    at += entry.status === 'renamed' ? 3 : 1;
    entry.binary = added === '-';
    entry.added = Number(added) || 0;
    entry.deleted = Number(deleted) || 0;
  }
  return { entries, next: at };
}

/** Reads `--raw -z` records from field `start` on, and says where they end. */
export function parseRawEntries(
  fields: readonly string[],
  start: number,
): { entries: DiffEntry[]; next: number } {
  const entries: DiffEntry[] = [];
  let at = start;
  while (fields[at]?.startsWith(':')) {
    const [oldMode, mode, oldId, id, letter = ''] = (fields[at++] ?? '').slice(1).split(' ');
    const status = statuses[letter.charAt(0)] ?? 'modified';
    const oldPath = status === 'renamed' ? fields[at++] : undefined;
    entries.push({
      path: fields[at++] ?? '',
      oldPath,
      status,
      ...(status === 'added' ? {} : { oldMode, oldId }),
      ...(status === 'deleted' ? {} : { mode, id }),
      binary: false,
      added: 0,
      deleted: 0,
    });
  }
  return { entries, next: at };
}

/**
 * Hunks with three lines of context, keyed by `blobPair`. Ids identify a file more safely than
 * the patch's quoted paths do. `paths` narrows the diff.
 */
export async function diffHunks(
  git: Git,
  base: string,
  head: string,
  paths: readonly string[] = [],
  without: readonly string[] = [],
): Promise<Map<string, Hunk[]>> {
  const [pathspecs, call] = narrowed(paths, without);
  const command = [...smallFilesOnly, ...diffTree, ...patchFlags, '--unified=3'];
  return hunksByBlobPair(await git.text([...command, base, head, ...pathspecs], call));
}

export function hunksByBlobPair(patch: string): Map<string, Hunk[]> {
  const hunks = new Map<string, Hunk[]>();
  for (const section of patch.split('\ndiff --git ')) {
    const ids = /\nindex (\w+)\.\.(\w+)/.exec(section);
    if (ids) hunks.set(blobPair({ oldId: ids[1], id: ids[2] }), parseHunks(section));
  }
  return hunks;
}

export function blobPair({ oldId = '', id = '' }: Pick<DiffEntry, 'oldId' | 'id'>): string {
  return `${oldId.replace(/^0+$/, '')}..${id.replace(/^0+$/, '')}`;
}
