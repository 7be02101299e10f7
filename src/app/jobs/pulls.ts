import * as z from 'zod';
import { InputError } from '../../errors.js';
import { writePermissions } from '../../github/app-api.js';
import { ensureFailedCheck } from '../../github/checks.js';
import { ensureComment } from '../../github/comments.js';
import { openPullsAt, readPull, type Pull } from '../../github/pulls.js';
import type { Delivery } from '../../jobs/review/delivery.js';
import { lacksKey, modelFrom } from '../../narration/model.js';
import { notionAccess } from '../../notion/access.js';
import type { Environment } from '../../system/environment.js';
import { defineJob, type JobContext } from './job-kind.js';

export const reviewJob = defineJob({
  name: 'review',
  lane: 'reports',
  data: z.object({ number: z.int() }),
  subject: ({ number }) => `thread/${number}`,
  permissions: writePermissions,

  async run({ number }, context) {
    const pull = await readPull(context.github, number);
    if (!pull.open) return context.log('The pull request is closed');
    const [{ reviewPull }] = await Promise.all([
      import('../../jobs/review/review.js'),
      fetchPull(context, pull),
    ]);
    warnAbout((await reviewPull(context, { number })).delivery, context);
  },

  async fail({ number }, reason, context) {
    await failCheck(context, (await readPull(context.github, number)).headCommit, reason);
  },
});

export const commandJob = defineJob({
  name: 'command',
  lane: 'reports',
  // The text is kept as it was posted: others can edit a comment, and it would run as its author.
  data: z.object({
    number: z.int(),
    isPull: z.boolean(),
    commentId: z.number(),
    body: z.string(),
    author: z.string(),
  }),
  subject: ({ number }) => `thread/${number}`,
  permissions: writePermissions,

  async run(comment, context) {
    const { runCommentCommand } = await import('../../jobs/commands/run.js');
    if (comment.isPull) await fetchPull(context, await readPull(context.github, comment.number));
    else await context.fetch([]);
    await runCommentCommand(context, { ...comment, authorIsBot: false });
  },

  async fail({ number, commentId }, reason, { github }) {
    const body = await explainFailure(`The command failed. ${reason}`, 'Post it again to retry.');
    await ensureComment(github, { number, topic: `reply-${commentId}`, body });
  },
});

/** Finds the pull requests behind a check, so that each review waits its turn like any other. */
export const rerunJob = defineJob({
  name: 'rerun',
  lane: 'reports',
  data: z.object({ head: z.string() }),
  subject: ({ head }) => `commit/${head}`,
  permissions: { pull_requests: 'read' },
  async run({ head }, context) {
    for (const number of await openPullsAt(context.github, head)) {
      await context.enqueue(reviewJob, { number });
    }
  },
});

export const mergeGroupJob = defineJob({
  name: 'merge-group',
  lane: 'reports',
  data: z.object({ headCommit: z.string(), baseCommit: z.string(), baseRef: z.string() }),
  subject: ({ headCommit }) => `commit/${headCommit}`,
  permissions: { checks: 'write', contents: 'read' },

  async run({ baseRef, ...group }, context) {
    const { reviewMergeGroup } = await import('../../jobs/review/review.js');
    // The group's own ref is short-lived, so the review fetches its commit by id.
    await context.fetch([baseRef]);
    warnAbout((await reviewMergeGroup(context, group)).delivery, context);
  },

  fail: ({ headCommit }, reason, context) => failCheck(context, headCommit, reason),
});

/** `refs/pull/N/head` is in the base repository, so a fork needs no access of its own. */
function fetchPull(context: JobContext, pull: Pull): Promise<void> {
  const head = `refs/pull/${pull.number}/head`;
  // The base branch of a closed pull request may be gone.
  return context.fetch(pull.open ? [head, `refs/heads/${pull.baseBranch}`] : [head]);
}

function warnAbout({ denied, warnings }: Delivery, context: JobContext): void {
  for (const write of denied) context.log(`The installation may not write the ${write}`);
  for (const warning of warnings) context.log(warning);
}

async function failCheck({ github }: JobContext, commit: string, reason: string): Promise<void> {
  const summary = await explainFailure(reason, 'Re-run this check to try again.');
  await ensureFailedCheck(github, commit, summary);
}

async function explainFailure(reason: string, advice: string): Promise<string> {
  const { escapeProse } = await import('../../render/escape.js');
  return [...reason.split('\n').filter(Boolean).map(escapeProse), advice].join('\n\n');
}

/** Stops the server at its start when the model or Notion is set up wrongly. */
export function checkServices(env: Environment): void {
  const model = modelFrom(env);
  if (model && lacksKey(model)) {
    throw new InputError(`SOUNDING_MODEL names ${model.name}. Set SOUNDING_MODEL_KEY too.`);
  }
  // A token that serves a repository of no name serves whoever installs the App.
  if (notionAccess(env, 'unnamed')) {
    throw new InputError(
      'SOUNDING_NOTION_TOKEN would serve every installation. Name its repositories in SOUNDING_NOTION_REPOSITORIES, such as acme/shop or acme/*.',
    );
  }
}
