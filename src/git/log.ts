import { chunks } from '../collections.js';
import type { Git } from './git.js';

export interface Commit {
  id: string;
  parents: string[];
  author: string;
  /** The author date, in ISO 8601. */
  date: string;
  subject: string;
  body: string;
}

const fields = ['%H', '%P', '%aN', '%aI', '%s', '%b'];

/** The `--format` placeholders whose NUL-separated output `parseCommit` reads. */
export const commitFormat = fields.join('%x00');

/** The commit at the start of `values`, and the values after it. */
export function parseCommit(values: readonly string[]): { commit: Commit; rest: string[] } {
  const [id = '', parents = '', author = '', date = '', subject = '', body = '', ...rest] = values;
  const commit = {
    id,
    parents: parents.split(' ').filter(Boolean),
    author,
    date,
    subject,
    body: body.trim(),
  };
  return { commit, rest };
}

/** Commits reachable from `head` and not from `exclude`, newest first; with `path`, those that edit it. */
export async function readCommits(
  git: Git,
  range: { head: string; exclude?: string; most: number; path?: string },
): Promise<Commit[]> {
  const { head, exclude, most, path } = range;
  const revisions = ['--end-of-options', head, ...(exclude ? [`^${exclude}`] : [])];
  const records = await readLog(git, fields, [`--max-count=${most}`, ...revisions], path);
  return records.map((values) => parseCommit(values).commit);
}

/** For each commit of `range`, what git fills in for `placeholders`. */
export async function readLog(
  git: Git,
  placeholders: readonly string[],
  range: readonly string[],
  path?: string,
): Promise<string[][]> {
  const flags = ['-z', '--encoding=UTF-8', `--format=${placeholders.join('%x00')}`];
  const output = await git.text(['log', ...flags, ...range, '--', ...(path ? [path] : [])]);
  return chunks(output.split('\0').slice(0, -1), placeholders.length);
}
