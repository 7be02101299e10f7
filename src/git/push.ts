import type { Git } from './git.js';
import { GitError } from './process.js';

export interface RemoteHeads {
  defaultBranch: string;
  /** By name: the default branch, and those that were asked for. */
  tips: Map<string, string>;
}

/** Unlike `remoteBranches`, throws when the remote cannot be reached: absent must mean absent. */
export async function remoteHeads(
  git: Git,
  remote: string,
  prefix: string,
): Promise<RemoteHeads | undefined> {
  const patterns = ['HEAD', `refs/heads/${prefix}*`];
  const listing = await git.text([
    'ls-remote',
    '--symref',
    '--end-of-options',
    remote,
    ...patterns,
  ]);
  const defaultBranch = /^ref: refs\/heads\/(.+)\tHEAD$/m.exec(listing)?.[1];
  const head = /^(\w+)\tHEAD$/m.exec(listing)?.[1];
  if (!defaultBranch || !head) return undefined;
  const tips = new Map([[defaultBranch, head]]);
  for (const [, id = '', name = ''] of listing.matchAll(/^(\w+)\trefs\/heads\/(.+)$/gm)) {
    tips.set(name, id);
  }
  return { defaultBranch, tips };
}

/** Creates the branch or fast-forwards it, never more. Resolves to the refusal, if there is one. */
export async function pushForward(
  git: Git,
  remote: string,
  commit: string,
  branch: string,
): Promise<string | undefined> {
  const flags = ['--porcelain', '--no-verify', '--no-follow-tags', '--no-recurse-submodules'];
  const args = ['push', ...flags, '--end-of-options', remote, `${commit}:refs/heads/${branch}`];
  const push = await git.attempt(args);
  if (push.code === 0) return undefined;
  const refusal =
    /^!\t\S+\t(.+)$/m.exec(push.stdout.toString())?.[1] ??
    /returned error: 403|Permission to .* denied/.exec(push.stderr)?.[0];
  if (refusal) return refusal;
  throw new GitError(args, push);
}
