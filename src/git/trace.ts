import type { Git } from './git.js';
import { countLines, parseHunks } from './hunks.js';
import { commitFormat, parseCommit, readLog, type Commit } from './log.js';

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
const log = [
  '-c',
  'log.showRoot=true',
  '-c',
  'log.follow=false',
  'log',
  format,
  '--encoding=UTF-8',
];
const plain = ['-M', '--no-color', '--no-ext-diff', '--no-textconv', '--no-notes', '--no-relative'];
const statuses: Record<string, Touch['status']> = {
  A: 'added',
  D: 'deleted',
  R: 'renamed',
  C: 'copied',
};

function recordsOf(output: string): { commit: Commit; rest: string[] }[] {
  return output
    .split(boundary)
    .slice(1)
    .map((record) => parseCommit(record.split('\0')));
}

/** Reads `--raw --numstat -z`. Where a commit lists several files, the first stands for them. */
function touchesOf(output: string): Touch[] {
  return recordsOf(output).flatMap(({ commit, rest }) => {
    const fields = rest.map((field) => field.replace(/^\n/, ''));
    const at = fields.findIndex((field) => field.startsWith(':'));
    if (at < 0) return [];
    const status = statuses[fields[at]?.split(' ').at(-1)?.charAt(0) ?? ''] ?? 'modified';
    const oldPath = status === 'renamed' || status === 'copied' ? fields[at + 1] : undefined;
    const path = fields[at + (oldPath ? 2 : 1)] ?? '';
    const [added, deleted] =
      fields.find((field) => /^(\d+|-)\t(\d+|-)\t/.test(field))?.split('\t') ?? [];
    return {
      ...commit,
      path,
      status,
      oldPath,
      added: Number(added) || 0,
      deleted: Number(deleted) || 0,
    };
  });
}

/** The commits that edit a file, across its renames, newest first. */
export async function traceFile(git: Git, head: string, path: string): Promise<Touch[]> {
  const flags = ['--follow', '--topo-order', '--raw', '--numstat', '-z'];
  const touches = touchesOf(await git.text([...log, ...plain, ...flags, head, '--', path]));
  // Git follows a copy too, into the history of another file.
  const copy = touches.findIndex(({ status }) => status === 'copied');
  return copy < 0 ? touches : touches.slice(0, copy + 1);
}

/** The commits that edit anything in a folder. */
export async function traceFolder(git: Git, head: string, path: string): Promise<Touch[]> {
  const output = await git.text([...log, ...plain, '--no-merges', '--numstat', head, '--', path]);
  return recordsOf(output).map(({ commit, rest }) => {
    const touch: Touch = { ...commit, path, status: 'modified', added: 0, deleted: 0 };
    for (const [, added, deleted] of rest.join('').matchAll(/^(\d+)\t(\d+)\t/gm)) {
      touch.added += Number(added);
      touch.deleted += Number(deleted);
    }
    return touch;
  });
}

/** The commits that change how often `word` occurs in a file. */
export async function traceWord(git: Git, head: string, word: string): Promise<Touch[]> {
  const pattern = `(^|[^[:alnum:]_])${word.replace(/[^\p{L}\d_ -]/gu, (mark) => (mark === '^' ? '\\^' : `[${mark}]`))}([^[:alnum:]_]|$)`;
  const flags = ['--raw', '--numstat', '-z', '--pickaxe-regex', `-S${pattern}`];
  return touchesOf(await git.text([...log, ...plain, ...flags, head, '--']));
}

/** The commits that edit a range of lines, as it moves and as its file is renamed. */
export async function traceLines(
  git: Git,
  head: string,
  { path, line, endLine }: { path: string; line: number; endLine: number },
): Promise<Touch[]> {
  const prefixes = ['--src-prefix=a/', '--dst-prefix=b/'];
  const output = await git.text([
    ...log,
    ...plain,
    ...prefixes,
    `-L${line},${endLine}:${path}`,
    head,
  ]);
  return recordsOf(output).flatMap(({ commit, rest }) => {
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
