import { InputError } from '../errors.js';
import { withGit } from '../git/git.js';
import { createGitHub } from '../github/client.js';
import { connectionFrom, isOtherSite, originOf } from '../github/environment.js';
import type { Environment } from '../system/environment.js';
import type { Job } from './job.js';

/** A job on the GitHub repository that the environment names, or else that the clone came from. */
export async function connectRepository(
  repo: string,
  env: Environment,
  dryRun: boolean,
): Promise<Job> {
  const origin = await withGit(repo, originOf);
  const connection = connectionFrom(env);
  const repository = connection.repository ?? origin?.repository;
  if (!repository) {
    throw new InputError('This clone has no GitHub remote. Set GITHUB_REPOSITORY to owner/name.');
  }
  // GitHub tells only those who can push who else can, so even a dry run needs a token.
  if (!connection.token && !(dryRun && env.GITHUB_API_URL)) {
    throw new InputError(
      'Set GITHUB_TOKEN, for example with `export GITHUB_TOKEN=$(gh auth token)`.',
    );
  }
  const github = createGitHub({ ...connection, repository, dryRun });
  const isElsewhere = isOtherSite(origin?.host, github.serverUrl);
  if (isElsewhere && !connection.repository && !env.GITHUB_API_URL) {
    throw new InputError(`This clone is from ${origin?.host}. Set GITHUB_API_URL to its API.`);
  }
  // In the clone of a fork, the clone's own remote is not where the branches belong.
  const isOwn = !origin || origin.repository.toLowerCase() === repository.toLowerCase();
  return { github, repo, env, remote: isOwn ? undefined : github.cloneUrl };
}
