import { isRecordCommit } from '../../change/record-commit.js';
import { ensureCommit } from '../../change/revisions.js';
import { causeOf, FetchError } from '../../errors.js';
import { withGit, type Git } from '../../git/git.js';
import { resolveCommit } from '../../git/refs.js';
import { mainRemote, remoteRef } from '../../git/remote.js';
import { readPullIntent } from '../../github/pull-context.js';
import { targetOf, type Pull } from '../../github/pulls.js';
import type { Report } from '../../report/schema.js';
import type { Environment } from '../../system/environment.js';
import { analyze } from '../analyze/analyze.js';
import type { Job } from '../job.js';
import { withChange, type OpenChange } from './open-change.js';

export interface AnalysedPull {
  pull: Pull;
  opened: OpenChange;
  report: Report;
}

export interface MergeGroup {
  headCommit: string;
  baseCommit: string;
}

export interface RemoteAccess {
  remote: string;
  gitEnv: Environment;
}

/** Where the job fetches from and pushes to, with credentials that are fresh now. */
export async function remoteAccess(job: Job): Promise<RemoteAccess> {
  const remote = job.remote ?? (await withGit(job.repo, mainRemote)) ?? job.github.cloneUrl;
  return { remote, gitEnv: await job.github.gitEnv() };
}

/** The pull request's head against the base branch as it is now, whatever is checked out. */
export async function withPullChange<Result>(
  job: Job,
  pull: Pull,
  use: (opened: OpenChange) => Promise<Result>,
): Promise<Result> {
  const access = await remoteAccess(job);
  const target = targetOf(pull);
  const tip = target.baseCommit ?? (await baseTip(job, pull, access));
  target.baseCommit = tip ?? pull.baseCommit;

  return withChange({ repo: job.repo, ...access, pull: target }, ({ change, ...opened }) => {
    const reason = `The base branch could not be read, so this compares with its older commit ${pull.baseCommit.slice(0, 7)}.`;
    const skipped = tip ? change.skipped : [...change.skipped, { reason }];
    const commits = change.commits.filter((commit) => !isRecordCommit(commit));
    return use({ ...opened, change: { ...change, skipped, commits } });
  });
}

/** GitHub's own `base.sha` lags behind the branch, and is enough only when all is at hand. */
function baseTip(job: Job, pull: Pull, access: RemoteAccess): Promise<string | undefined> {
  async function read(git: Git): Promise<string | undefined> {
    try {
      return await remoteRef(git, access.remote, `refs/heads/${pull.baseBranch}`);
    } catch (error) {
      const held = [pull.headCommit, pull.baseCommit].map((id) => resolveCommit(git, id));
      if ((await Promise.all(held)).every(Boolean)) return undefined;

      throw new FetchError(
        `#${pull.number} cannot be fetched (${causeOf(error)}). Check that the token has \`contents: read\`, and try again.`,
      );
    }
  }
  return withGit(job.repo, read, access.gitEnv);
}

export async function withPullReport<Result>(
  job: Job,
  pull: Pull,
  use: (analysed: AnalysedPull) => Promise<Result>,
): Promise<Result> {
  const { context, gaps } = await readPullIntent(job.github, pull);
  return withPullChange(job, pull, async (opened) => {
    const report = await analyze(opened, { cache: job.cache, fast: job.fast, pull: context });
    report.skipped.push(...gaps.map((reason) => ({ reason })));
    return use({ pull, opened, report });
  });
}

export async function withMergeGroupChange<Result>(
  job: Job,
  { baseCommit, headCommit }: MergeGroup,
  use: (opened: OpenChange) => Promise<Result>,
): Promise<Result> {
  const access = await remoteAccess(job);
  await withGit(
    job.repo,
    async (git) => {
      for (const commit of [headCommit, baseCommit]) {
        if (await ensureCommit(git, commit, access.remote)) continue;
        throw new FetchError(
          `The merge group's commit ${commit.slice(0, 7)} cannot be fetched. Queue the pull request again, and check that the token has \`contents: read\`.`,
        );
      }
    },
    access.gitEnv,
  );
  return withChange({ repo: job.repo, ...access, target: `${baseCommit}...${headCommit}` }, use);
}
