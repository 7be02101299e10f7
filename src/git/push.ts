import type { Git } from './git.js';
import { GitError } from './process.js';
import { remoteBranches } from './remote.js';

export interface RemoteHeads {
  defaultBranch: string;
  /** By name: the default branch, and those that were asked for. */
  tips: Map<string, string>;
}

/** `undefined` for a remote with no default branch. */
export async function remoteHeads(
  git: Git,
  remote: string,
  prefix: string,
): Promise<RemoteHeads | undefined> {
  const { branches, head, tip } = await remoteBranches(git, remote, prefix);
  return head && tip
    ? { defaultBranch: head, tips: new Map([[head, tip], ...branches]) }
    : undefined;
}

async function push(git: Git, remote: string, refspec: string, ...more: string[]) {
  const flags = ['--porcelain', '--no-verify', '--no-follow-tags', '--no-recurse-submodules'];
  const outcome = await git.attempt([
    'push',
    ...flags,
    ...more,
    '--end-of-options',
    remote,
    refspec,
  ]);
  return { ...outcome, rejection: /^!\t\S+\t(.+)$/m.exec(outcome.stdout.toString())?.[1] };
}

/** Creates the branch or fast-forwards it, never more. Resolves to the refusal, if there is one. */
export async function pushForward(
  git: Git,
  remote: string,
  commit: string,
  branch: string,
): Promise<string | undefined> {
  const outcome = await push(git, remote, `${commit}:refs/heads/${branch}`);
  if (outcome.code === 0) return undefined;
  const refusal =
    outcome.rejection ?? /returned error: 403|Permission to .* denied/.exec(outcome.stderr)?.[0];
  if (refusal) return refusal;
  throw new GitError(['push'], outcome);
}

/** Pushes only while the branch is still at `from`: one that was rewound or deleted stays so. */
export async function advanceBranch(
  git: Git,
  { remote, branch, from, to }: Record<'remote' | 'branch' | 'from' | 'to', string>,
): Promise<'pushed' | 'moved' | { refused: string }> {
  const ref = `refs/heads/${branch}`;
  const lease = `--force-with-lease=${ref}:${from}`;
  const { code, rejection, stderr } = await push(git, remote, `${to}:${ref}`, lease);
  if (code === 0) return 'pushed';
  if (rejection?.includes('stale info')) return 'moved';
  return { refused: rejection ?? stderr.trim().split('\n').at(-1) ?? '' };
}
