import type { Permissions } from '../../github/app-api.js';
import { ensureCheck } from '../../github/checks.js';
import type { Pull } from '../../github/pulls.js';
import type { Delivery } from '../../jobs/review/delivery.js';
import type { JobContext } from './job-kind.js';

/** Contents are written only when a maintainer asks for a commit, by command or by setting. */
export const pullPermissions: Permissions = {
  checks: 'write',
  contents: 'write',
  issues: 'write',
  pull_requests: 'write',
};

/** `refs/pull/N/head` is in the base repository, so a fork needs no access of its own. */
export function fetchPull(context: JobContext, pull: Pull): Promise<void> {
  const head = `refs/pull/${pull.number}/head`;
  // The base branch of a closed pull request may be gone.
  return context.fetch(pull.open ? [head, `refs/heads/${pull.baseBranch}`] : [head]);
}

export function warnAbout({ denied, warnings }: Delivery, context: JobContext): void {
  for (const write of denied) context.log(`The installation may not write the ${write}`);
  for (const warning of warnings) context.log(warning);
}

/** It fails rather than being neutral, or a change too large to review would pass a required check. */
export async function failCheck(
  context: JobContext,
  commit: string,
  reason: string,
): Promise<void> {
  await ensureCheck(context.github, {
    commit,
    conclusion: 'failure',
    title: 'Sounding could not review this change',
    summary: await explainFailure(reason, 'Re-run this check to try again.'),
  });
}

export async function explainFailure(reason: string, advice: string): Promise<string> {
  const { escapeProse } = await import('../../render/escape.js');
  return [...reason.split('\n').filter(Boolean).map(escapeProse), advice].join('\n\n');
}
