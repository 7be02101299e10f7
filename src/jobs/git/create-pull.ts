import { InputError } from '../../errors.js';
import { withGit } from '../../git/git.js';
import { remoteRef } from '../../git/remote.js';
import { propose, type Proposal } from '../../github/propose.js';
import type { Environment } from '../../system/environment.js';
import { connectRepository } from '../connect.js';
import { remoteAccess } from '../change/open-pull.js';

/** Opens the pull request of a branch that is already pushed, and gives its address. */
export async function createPull(
  repo: string,
  env: Environment,
  proposal: Proposal,
): Promise<string> {
  const job = await connectRepository(repo, env, false);
  const { remote, gitEnv } = await remoteAccess(job);
  const { branch, commit, base } = proposal;
  const pushed = await withGit(
    repo,
    (git) => remoteRef(git, remote, `refs/heads/${branch}`),
    gitEnv,
  );
  if (pushed !== commit) {
    throw new InputError(`GitHub does not have ${branch} as it is here. Push it first.`);
  }
  const { github } = job;
  const number = await propose(github, { ...proposal, base: base.replace(/^origin\//, '') });
  return `${github.serverUrl}/${github.repository}/pull/${number}`;
}
