import { noDrivers, parseCounts } from './diff.js';
import type { Git } from './git.js';
import { countLines, parseHunks } from './hunks.js';
import { commitFormat, parseCommit, readLog, type Commit } from './log.js';
import { sizeOfEntries } from './staging.js';

/** A commit, with what it did to the thing that is being followed. */
export interface Touch extends Commit {
  path: string;
  status: 'added' | 'modified' | 'deleted' | 'renamed' | 'copied';
  oldPath?: string;
  added: number;
  deleted: number;
}

const boundary = '\0\0\0\0commit\0';
const format = `--format=%x00%x00%x00%x00commit%x00${commitFormat}%x00`;
const settings = ['-c', 'log.showRoot=true', '-c', 'log.follow=false'];
const plain = ['-M', '--no-color', ...noDrivers, '--no-notes', '--no-relative'];
const statuses: Record<string, Touch['status']> = {
  A: 'added',
  D: 'deleted',
  R: 'renamed',
  C: 'copied',
};

/** The commits that `args` select, each with the fields of its diff. */
async function readRecords(git: Git, args: readonly string[]) {
  const output = await git.text([
    ...settings,
    'log',
    format,
    '--encoding=UTF-8',
    ...plain,
    ...args,
  ]);
  return output
    .split(boundary)
    .slice(1)
    .map((record) => parseCommit(record.split('\0')));
}

/** Where a commit lists several files, the first stands for them. */
async function readTouches(git: Git, args: readonly string[]): Promise<Touch[]> {
  const records = await readRecords(git, ['--raw', '--numstat', '-z', ...args]);
  return records.flatMap(({ commit, rest }) => {
    const fields = rest.map((field) => field.replace(/^\n/, ''));
    const at = fields.findIndex((field) => field.startsWith(':'));
    if (at < 0) return [];
    const status = statuses[fields[at]?.split(' ').at(-1)?.charAt(0) ?? ''] ?? 'modified';
    const oldPath = status === 'renamed' || status === 'copied' ? fields[at + 1] : undefined;
    const path = fields[at + (oldPath ? 2 : 1)] ?? '';
    const { added, deleted } = parseCounts(
      fields.find((field) => /^(\d+|-)\t(\d+|-)\t/.test(field)),
    );
    return { ...commit, path, status, oldPath, added, deleted };
  });
}

/** The commits that edit a file, across its renames, newest first. */
export async function traceFile(git: Git, head: string, path: string): Promise<Touch[]> {
  const touches = await readTouches(git, ['--follow', '--topo-order', head, '--', path]);
  // Git follows a copy too, into the history of another file.
  const copy = touches.findIndex(({ status }) => status === 'copied');
  return copy < 0 ? touches : touches.slice(0, copy + 1);
}

/** The commits that edit anything in a folder. */
export async function traceFolder(git: Git, head: string, path: string): Promise<Touch[]> {
  const records = await readRecords(git, ['--no-merges', '--numstat', head, '--', path]);
  return records.map(({ commit, rest }) => {
    const { added, deleted } = sizeOfEntries(rest.join('').split('\n').map(parseCounts));
    return { ...commit, path, status: 'modified', added, deleted };
  });
}

/** The commits that change how often `word` occurs in a file. */
export async function traceWord(git: Git, head: string, word: string): Promise<Touch[]> {
  const pattern = `(^|[^[:alnum:]_])${word.replace(/[^\p{L}\d_ -]/gu, (mark) => (mark === '^' ? '\\^' : `[${mark}]`))}([^[:alnum:]_]|$)`;
  return readTouches(git, ['--pickaxe-regex', `-S${pattern}`, head, '--']);
}

/** The commits that edit a range of lines, as it moves and as its file is renamed. */
export async function traceLines(
  git: Git,
  head: string,
  { path, line, endLine }: { path: string; line: number; endLine: number },
): Promise<Touch[]> {
  const prefixes = ['--src-prefix=a/', '--dst-prefix=b/'];
  const records = await readRecords(git, [...prefixes, `-L${line},${endLine}:${path}`, head]);
  return records.flatMap(({ commit, rest }) => {
    const diff = rest.join('');
    const hunks = parseHunks(diff);
    const { added, deleted } = countLines(hunks);
    if (added + deleted === 0) return [];
    const [, before, after = path] =
      /^--- (?:a\/(.+)|\/dev\/null)\n\+\+\+ b\/(.+)$/m.exec(diff) ?? [];
    const oldPath = before !== after ? before : undefined;
    const edit = oldPath ? 'renamed' : 'modified';
    return {
      ...commit,
      path: after,
      status: added === hunks.flatMap(({ lines }) => lines).length ? 'added' : edit,
      oldPath,
      added,
      deleted,
    };
  });
}

/** Every commit's parents and subject, newest first. */
export async function readAncestry(
  git: Git,
  head: string,
  most: number,
): Promise<Map<string, { parents: string[]; subject: string }>> {
  const records = await readLog(git, ['%H', '%P', '%s'], [`--max-count=${most}`, head]);
  return new Map(
    records.map(([id = '', parents = '', subject = '']) => [
      id,
      { parents: parents.split(' ').filter(Boolean), subject },
    ]),
  );
}
