import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Git } from './git.js';

export interface FileToCommit {
  path: string;
  content: string | Buffer;
  mode?: string;
}

export interface CommitRequest {
  parent: string;
  files: readonly FileToCommit[];
  message: string;
  author: { name: string; email: string };
}

/** Makes a commit without a work tree, a ref or the repository's index. None if nothing differs. */
export async function commitFiles(git: Git, request: CommitRequest): Promise<string | undefined> {
  const { parent, author } = request;
  const folder = await mkdtemp(join(tmpdir(), 'sounding-index-'));
  const env = {
    GIT_INDEX_FILE: join(folder, 'index'),
    GIT_AUTHOR_NAME: author.name,
    GIT_AUTHOR_EMAIL: author.email,
    GIT_COMMITTER_NAME: author.name,
    GIT_COMMITTER_EMAIL: author.email,
  };
  try {
    let entries = '';
    for (const { path, content, mode = '100644' } of request.files) {
      const blob = await git.text(['hash-object', '-w', '--stdin'], { input: content });
      entries += `${mode} ${blob}\t${path}\0`;
    }
    await git.bytes(['read-tree', '--no-sparse-checkout', parent], { env });
    await git.bytes(['update-index', '-z', '--index-info'], { env, input: entries });
    const tree = await git.text(['write-tree'], { env });
    if (tree === (await git.text(['rev-parse', `${parent}^{tree}`]))) return undefined;
    const call = { env, input: request.message };
    return await git.text(['commit-tree', '--no-gpg-sign', '-p', parent, tree], call);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export interface BranchAdvance {
  remote: string;
  branch: string;
  from: string;
  /** A descendant of `from`. */
  to: string;
}

/** Pushes only while the branch is still at `from`: one that was rewound or deleted stays so. */
export async function advanceBranch(
  git: Git,
  { remote, branch, from, to }: BranchAdvance,
): Promise<'pushed' | 'moved' | { refused: string }> {
  const ref = `refs/heads/${branch}`;
  const flags = ['--porcelain', '--no-verify', `--force-with-lease=${ref}:${from}`];
  const push = await git.attempt(['push', ...flags, '--end-of-options', remote, `${to}:${ref}`]);
  if (push.code === 0) return 'pushed';
  const rejection = /^!\t\S+\t(.+)$/m.exec(push.stdout.toString())?.[1];
  if (rejection?.includes('stale info')) return 'moved';
  return { refused: rejection ?? push.stderr.trim().split('\n').at(-1) ?? '' };
}
