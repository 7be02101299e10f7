import { devNull } from 'node:os';
import type { Git } from './git.js';
import type { GitText } from './launcher.js';

export interface Identity {
  name: string;
  email: string;
}

/** Who the user's commits are by, if git has been told. */
export async function configuredIdentity(git: Git): Promise<Identity | undefined> {
  const line = await git.optional(['-c', 'user.useConfigOnly=true', 'var', 'GIT_AUTHOR_IDENT']);
  const [, name, email] = /^(.+) <(.+)>/.exec(line ?? '') ?? [];
  return name && email ? { name, email } : undefined;
}

export interface NewCommit {
  tree: string;
  parents: readonly string[];
  message: string;
  /** Also the committer. Without a date, the commit is dated now. */
  author: Identity & { date?: string };
}

/** Writes a commit object and moves no branch. */
export function recordCommit(
  git: GitText,
  { tree, parents, message, author }: NewCommit,
): Promise<string> {
  return git.text(['commit-tree', ...parents.flatMap((parent) => ['-p', parent]), tree], {
    input: message,
    env: {
      GIT_AUTHOR_NAME: author.name,
      GIT_AUTHOR_EMAIL: author.email,
      GIT_COMMITTER_NAME: author.name,
      GIT_COMMITTER_EMAIL: author.email,
      ...(author.date && { GIT_AUTHOR_DATE: author.date, GIT_COMMITTER_DATE: author.date }),
    },
  });
}

/** Fails if the ref exists, unless `replace` is set. Runs no hook. */
export async function createRef(
  git: GitText,
  name: string,
  id: string,
  replace = false,
): Promise<void> {
  const expected = replace ? [] : [''];
  await git.text(['-c', `core.hooksPath=${devNull}`, 'update-ref', name, id, ...expected]);
}
