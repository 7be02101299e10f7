import { isOrder } from '../src/jobs/commands/parse.js';
import { hireCrew } from '../src/jobs/waves/crew.js';
import { forecastIssues } from '../src/jobs/waves/forecast.js';
import { runWaves } from '../src/jobs/waves/waves.js';
import { renderPlan } from '../src/agents/issues/views.js';
import { runCommandMode } from './command.js';
import type { ActionResult, ActionRun } from './mode.js';
import { timeLimitOf } from './time-limit.js';

export async function runWavesMode(run: ActionRun): Promise<ActionResult> {
  const { job, inputs, event } = run;
  const limit = timeLimitOf(inputs);
  if (event.eventName === 'issue_comment') {
    // The label that the command applies starts no workflow, so the work follows here.
    const result = await runCommandMode(run);
    if (!isOrder(String(event.payload.comment?.body))) return result;
  }
  if (job.github.dryRun) {
    const plan = await forecastIssues(job);
    const outputs = { waves: JSON.stringify(plan.waves), 'pull-requests': '[]' };
    return { outputs, summary: renderPlan(plan), warnings: plan.notes };
  }

  const env = job.env ?? {};
  const hiring = {
    preset: inputs.agent,
    command: inputs['agent-command'],
    model: inputs['agent-model'],
    variables: inputs['agent-env']?.split(/[\s,]+/).filter(Boolean),
    sandbox: inputs.sandbox,
    hidden: job.checkout && [job.checkout.root, job.checkout.commonDir],
    cwd: env.GITHUB_WORKSPACE || process.cwd(),
    env,
  };
  // A workflow that is cancelled or runs out of time is sent these, and has a few seconds left.
  const cancelled = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => cancelled.abort());
  const result = await runWaves(job, {
    signal: cancelled.signal,
    limit,
    hire: (settings) => hireCrew(hiring, settings),
  });
  if (!result) {
    job.log?.(
      'Waves are off until an agent is configured: set the `agent` or `agent-command` input.',
    );
    return {};
  }

  const started = result.issues.filter(({ number }) => result.waves.flat().includes(number));
  return {
    outputs: {
      waves: JSON.stringify(result.waves),
      'pull-requests': JSON.stringify(started.flatMap(({ pull }) => pull ?? [])),
    },
    summary: renderPlan({ ...result, waves: result.upcoming }),
    warnings: result.notes,
    failure: result.refusals[0],
  };
}
