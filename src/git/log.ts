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
  const output = await git.text([
    'log',
    '-z',
    '--encoding=UTF-8',
    `--format=${commitFormat}`,
    `--max-count=${range.most}`,
    '--end-of-options',
    range.head,
    ...(range.exclude ? [`^${range.exclude}`] : []),
    '--',
    ...(range.path ? [range.path] : []),
  ]);
  const values = output.split('\0');
  const commits: Commit[] = [];
  for (let start = 0; start + fields.length <= values.length; start += fields.length) {
    commits.push(parseCommit(values.slice(start, start + fields.length)).commit);
  }
  return commits;
}
