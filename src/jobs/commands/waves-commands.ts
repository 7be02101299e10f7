import { renderTemplate } from '../../render/templates.js';
import { InputError } from '../../errors.js';
import { readIssue, type Issue } from '../../github/issues.js';
import { ensureLabel } from '../../github/labels.js';
import { isWavesLabel, wavesLabelNames, wavesLabels } from '../../agents/issues/labels.js';
import type { CommandCall, CommentCommand } from './command.js';

async function openIssue({ job, number }: CommandCall): Promise<Issue> {
  const issue = await readIssue(job.github, number);
  if (issue?.state === 'open') return issue;
  throw new InputError('This issue is closed. Reopen it first.');
}

function has({ labels }: Issue, phase: keyof typeof wavesLabels): boolean {
  return labels.some((name) => name.toLowerCase() === wavesLabels[phase].name);
}

/** The comment itself is the grant, which a run finds; the label only draws the run's attention. */
async function enqueue(call: CommandCall): Promise<undefined> {
  const issue = await openIssue(call);
  if (has(issue, 'review')) {
    throw new InputError('Its change is in review. Close that pull request, or cancel, first.');
  }
  if (has(issue, 'running')) return undefined;
  const choice = { number: issue.number, current: issue.labels, family: wavesLabelNames };
  await ensureLabel(call.job.github, { ...choice, wanted: wavesLabels.ready });
  return undefined;
}

async function cancel(call: CommandCall): Promise<string> {
  const issue = await openIssue(call);
  if (!issue.labels.some(isWavesLabel)) throw new InputError('Nothing is planned for this issue.');
  const choice = { number: issue.number, current: issue.labels, family: wavesLabelNames };
  await ensureLabel(call.job.github, choice);
  return renderTemplate('waves/cancelled', { inReview: has(issue, 'review') });
}

async function plan({ job }: CommandCall): Promise<string> {
  const { forecastIssues } = await import('../waves/forecast.js');
  const { renderPlan } = await import('../../agents/issues/views.js');
  return renderPlan(await forecastIssues(job));
}

export const wavesCommands: CommentCommand[] = [
  {
    name: 'plan',
    summary: 'Show the waves to come, and what waits for what.',
    on: 'both',
    // Not a write, but it costs several requests for every labelled issue.
    writes: true,
    run: plan,
  },
  {
    name: 'run',
    summary: 'Have the agent work on this issue, as it reads now.',
    on: 'issue',
    writes: true,
    run: enqueue,
  },
  {
    name: 'retry',
    summary: 'Try a blocked issue again, as it reads now.',
    on: 'issue',
    writes: true,
    run: enqueue,
  },
  {
    name: 'cancel',
    summary: 'Stop working on this issue.',
    on: 'issue',
    writes: true,
    run: cancel,
  },
];
