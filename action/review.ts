import * as z from 'zod';
import { InputError } from '../src/errors.js';
import { commitId, parsePull } from '../src/github/pulls.js';
import { reviewMergeGroup, reviewPull } from '../src/jobs/review/review.js';
import { withArtifact } from './artifact.js';
import { parseEvent, type ActionResult, type ActionRun } from './mode.js';
import { resultOf } from './review-result.js';

const mergeGroupEvent = z.object({
  merge_group: z.object({ head_sha: commitId, base_sha: commitId }),
});

export async function runReviewMode(run: ActionRun): Promise<ActionResult> {
  const { inputs, event } = run;
  const job = withArtifact(run);
  const options = { tolerateOutage: true, buildDocs: mayBuildDocs(run) };

  if (event.eventName === 'merge_group') {
    const { head_sha, base_sha } = parseEvent(mergeGroupEvent, event).merge_group;
    const group = { headCommit: head_sha, baseCommit: base_sha };
    return resultOf(run, await reviewMergeGroup(job, { ...group, ...options }));
  }

  const named = event.payload.pull_request && parsePull(job.github, event.payload.pull_request);
  const number = inputs['pull-request'] ?? named?.number;
  if (number === undefined) {
    const advice = 'Run on `pull_request`, or set the `pull-request` input.';
    return { warnings: [`A ${event.eventName} event names no pull request. ${advice}`] };
  }
  const outcome = await reviewPull(job, {
    ...options,
    number,
    announced: named?.number === number ? named : undefined,
    rerun: event.runAttempt > 1,
    commitRecord: inputs['commit-record'],
  });
  return resultOf(run, outcome, named?.fromFork === true || event.actor === 'dependabot[bot]');
}

/** A build runs the change's code, which must not happen where a fork's run holds secrets. */
function mayBuildDocs({ inputs, event }: ActionRun): boolean {
  if (!inputs['docs-build'] || event.eventName === 'push') return false;
  if (['pull_request', 'merge_group'].includes(event.eventName)) return true;
  throw new InputError(
    `docs-build runs the pull request's code, which is not safe on ${event.eventName}. Use it on pull_request or merge_group.`,
  );
}
