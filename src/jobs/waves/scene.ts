import { randomUUID } from 'node:crypto';
import { readClassifier } from '../../change/read-change.js';
import { memoize } from '../../collections.js';
import { InputError, messageOf } from '../../errors.js';
import { withGit, type Git } from '../../git/git.js';
import { readSnapshot } from '../../git/snapshot.js';
import { statusOf } from '../../github/errors.js';
import { detectCheck } from '../../git-tools/patch/detect-check.js';
import { Remote } from '../../agents/issues/remote.js';
import { ScopeFinder } from '../../agents/issues/scope-finder.js';
import { StateBranch } from '../../agents/issues/state-branch.js';
import { Surveyor } from '../../agents/issues/survey.js';
import { isOrder } from '../commands/parse.js';
import type { Job } from '../job.js';
import { remoteAccess } from '../change/open-pull.js';

/** What one run of waves, real or dry, works with. */
export interface Scene {
  job: Job;
  /** Tells this runner's claims from every other's. */
  owner: string;
  remote: Remote;
  branch: StateBranch;
  surveyor: Surveyor;
  /** What a commit of the default branch says about how issues are to be worked on. */
  groundAt: (commit: string) => ReturnType<typeof readGround>;
}

/** GitHub's refusals become advice. Anything else, such as an outage, is thrown as it is. */
export function withScene<Result>(job: Job, use: (scene: Scene) => Promise<Result>) {
  return withGit(job.repo, async (git) => {
    const owner = `runner-${randomUUID().slice(0, 8)}`;
    const remote = new Remote(git, job.github, (await remoteAccess(job)).remote);
    const branch = new StateBranch(remote, owner);
    const surveyor = new Surveyor(job.github, isOrder);
    const groundAt = memoize((commit: string) => readGround(git, commit));
    return use({ job, owner, remote, branch, surveyor, groundAt });
  }).catch((error: unknown) => explainRefusal(job, error));
}

async function readGround(git: Git, commit: string) {
  const snapshot = await readSnapshot(git, commit);
  const { settings, kindOf } = await readClassifier(snapshot);
  const detected = await detectCheck(snapshot);
  const { waves } = settings;
  return {
    settings: waves,
    finder: new ScopeFinder(git, snapshot, kindOf),
    defaultProof: waves.proof ?? detected?.command,
    setup: (waves.setup ?? detected?.setup) || undefined,
  };
}

function explainRefusal({ github }: Job, error: unknown): never {
  const status = statusOf(error);
  if (status === 401) {
    throw new InputError(
      'GitHub does not accept the token. It may have expired. The next run takes over unfinished issues when their lease ends.',
    );
  }
  if (status === 404 || (status === 403 && /not accessible/i.test(messageOf(error)))) {
    throw new InputError(
      `The token cannot reach the issues and pull requests of ${github.repository}. Check the name, and give it \`issues: write\` and \`pull-requests: write\`.`,
    );
  }
  throw error;
}
