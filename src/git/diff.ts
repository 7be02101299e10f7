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

/** Keeps the user's diff programs and converters out. */
export const noDrivers = ['--no-ext-diff', '--no-textconv'];

// Plumbing with every choice spelled out, so that no user setting changes the result.
export const diffTree = [
  'diff-tree',
  '-r',
  '-M',
  '-l5000',
  ...noDrivers,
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
  const command = [...diffTree, '-z', '--raw', '--numstat'];
  const entries = parseDiffEntries(await git.text([...command, base, head, ...pathspecs], call));
  if (without.length === 0) return entries;
  const rest = await git.text(['diff-tree', '-r', '-z', '--raw', base, head, '--', ...without]);
  return [...entries, ...parseDiffEntries(rest).map((entry) => ({ ...entry, binary: true }))];
}

export type LineCounts = Pick<DiffEntry, 'added' | 'deleted' | 'binary'>;

/** Reads one record of `--numstat`. */
export function parseCounts(record = ''): LineCounts {
  const [added, deleted] = record.split('\t', 2);
  return { binary: added === '-', added: Number(added) || 0, deleted: Number(deleted) || 0 };
}

/** Reads the `--raw -z` listing of one diff. */
export function parseDiffEntries(output: string): DiffEntry[] {
  return entriesByCommit(output).get('') ?? [];
}

/** Reads `--raw -z`, with or without `--numstat`. Entries under no commit's id are filed under `''`. */
export function entriesByCommit(output: string): Map<string, DiffEntry[]> {
  const fields = output.split('\0');
  const commits = new Map<string, DiffEntry[]>();
  for (let at = 0; fields[at];) {
    const entries: DiffEntry[] = [];
    commits.set(fields[at]?.startsWith(':') ? '' : (fields[at++] ?? ''), entries);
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
        ...parseCounts(),
      });
    }
    if (!fields[at]?.includes('\t')) continue;
    for (const entry of entries) {
      Object.assign(entry, parseCounts(fields[at]));
      at += entry.status === 'renamed' ? 3 : 1;
    }
  }
  return commits;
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
