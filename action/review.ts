import { join } from 'node:path';
import * as z from 'zod';
import { parsePull } from '../src/github/pulls.js';
import { reviewMergeGroup, reviewPull, type ReviewOptions } from '../src/jobs/review.js';
import { InputError } from '../src/errors.js';
import { artifactsUrl, canUpload, uploadFiles, writeFiles } from './artifact.js';
import { parseEvent } from './event.js';
import type { ActionResult, ActionRun } from './mode.js';
import { resultOf } from './review-result.js';

const commitId = z.string().regex(/^[0-9a-f]{40,64}$/);
const mergeGroupEvent = z.object({
  merge_group: z.object({ head_sha: commitId, base_sha: commitId }),
});

export async function runReviewMode(run: ActionRun): Promise<ActionResult> {
  const { job, inputs, event } = run;
  const folder = join(run.scratch, 'report');
  const paths = { report: join(folder, 'report.json'), documents: folder };
  const warnings: string[] = [];

  const options: ReviewOptions = {
    tolerateOutage: true,
    buildDocs: mayBuildDocs(run),
    async storeDocuments(files) {
      await writeFiles(folder, files);
      if (!canUpload(run)) return undefined;
      const warning = await uploadFiles(run, folder, files);
      if (warning) warnings.push(warning);
      return warning ? undefined : artifactsUrl(run, event.runId);
    },
  };

  let result: ActionResult;
  if (event.eventName === 'merge_group') {
    const { head_sha, base_sha } = parseEvent(mergeGroupEvent, event).merge_group;
    const group = { headCommit: head_sha, baseCommit: base_sha };
    result = resultOf(run, await reviewMergeGroup(job, { ...group, ...options }), paths);
  } else {
    const named = event.payload.pull_request && parsePull(job.github, event.payload.pull_request);
    const number = inputs['pull-request'] ?? named?.number;
    if (number === undefined) {
      const advice = 'Run on `pull_request`, or set the `pull-request` input.';
      return { warnings: [`A ${event.eventName} event names no pull request. ${advice}`] };
    }
    const announced = named?.number === number ? named : undefined;
    const commitRecord = inputs['commit-record'];
    const rerun = event.runAttempt > 1;
    const outcome = await reviewPull(job, { number, announced, rerun, commitRecord, ...options });
    const readOnly = named?.fromFork === true || event.actor === 'dependabot[bot]';
    result = resultOf(run, outcome, paths, readOnly);
  }
  return { ...result, warnings: [...warnings, ...(result.warnings ?? [])] };
}

/** A build runs the change's code, which must not happen where a fork's run holds secrets. */
function mayBuildDocs({ inputs, event }: ActionRun): boolean {
  if (!inputs['docs-build']) return false;
  if (['pull_request', 'merge_group'].includes(event.eventName)) return true;
  throw new InputError(
    `docs-build runs the pull request's code, which is not safe on ${event.eventName}. Use it on pull_request or merge_group.`,
  );
}
