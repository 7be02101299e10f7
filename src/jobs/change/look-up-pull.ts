import { parsePullReference, type PullTarget } from '../../change/target.js';
import { InputError, messageOf } from '../../errors.js';
import { withGit } from '../../git/git.js';
import { connectionFrom, isOtherSite, originOf } from '../../github/environment.js';
import { statusOf } from '../../github/errors.js';
import type { PullContext } from '../../report/intent-schema.js';
import type { Environment } from '../../system/environment.js';

export interface PullLookUp {
  /** These three belong in the `ChangeRequest`. */
  pull: PullTarget;
  gitEnv?: Environment;
  remote?: string;
  /** Absent when only git could be asked. */
  context?: PullContext;
  /** For the user: what could not be read, and why. */
  notes: string[];
}

/** Resolves `#123` or a pull request's URL. Any other target gives `undefined`. */
export async function lookUpPull(
  target: string | undefined,
  env: Environment,
  repo: string,
): Promise<PullLookUp | undefined> {
  const reference = parsePullReference(target?.trim() ?? '');
  if (!target || !reference) return undefined;
  const { number } = reference;
  const connection = connectionFrom(env);
  const origin = await withGit(repo, originOf);
  const repository = reference.repository ?? connection.repository ?? origin?.repository;
  const address = reference.repository ? urlOf(target.trim()) : undefined;

  // The same number in this clone's own remote would be another pull request.
  const foreign = origin && repository?.toLowerCase() !== origin.repository.toLowerCase();
  const remote = address && foreign ? `${address.origin}/${repository}.git` : undefined;
  function gitAlone(cause: string): PullLookUp {
    const note = `#${number} is read from git alone, without its title, discussion or base branch: ${cause}`;
    return { pull: { number }, remote, notes: [note] };
  }

  if (!connection.token && !env.GITHUB_API_URL) return gitAlone('set GITHUB_TOKEN to get them.');
  if (!repository) return gitAlone('set GITHUB_REPOSITORY to owner/name to get them.');

  const { createGitHub } = await import('../../github/client.js');
  const { readPull, targetOf } = await import('../../github/pulls.js');
  const { readPullIntent } = await import('../../github/pull-context.js');
  const patience = { attempts: 2, longestWaitMs: 10_000, timeoutMs: 15_000 };
  const github = createGitHub({ ...connection, repository, patience });

  // Unless told otherwise, a token is for github.com and knows nothing of another host's numbers.
  const host = address?.hostname ?? (connection.repository ? undefined : origin?.host);
  if (!env.GITHUB_API_URL && isOtherSite(host, github.serverUrl)) {
    return gitAlone(`set GITHUB_API_URL to the API of ${host} to get them.`);
  }

  const gitEnv = await github.gitEnv();
  try {
    const pull = await readPull(github, number);
    const { context, gaps } = await readPullIntent(github, pull);
    const elsewhere = foreign ? github.cloneUrl : undefined;
    return { pull: targetOf(pull), context, gitEnv, remote: elsewhere, notes: gaps };
  } catch (error) {
    if (statusOf(error) === undefined) throw error;
    const result = gitAlone(`GitHub answered "${messageOf(error).split(' - ', 1)[0]}".`);
    // A refused token would also fail a fetch that needs none.
    return statusOf(error) === 401 ? result : { ...result, gitEnv };
  }
}

function urlOf(target: string): URL {
  if (URL.canParse(target)) return new URL(target);
  throw new InputError(
    `"${target}" is not a URL. Copy the pull request's address, or use #NUMBER.`,
  );
}
