import { debug, error as logError, setSecret } from '@actions/core';
import { context } from '@actions/github';
import { InputError, messageOf } from '../src/errors.js';
import { createGitHub } from '../src/github/client.js';
import { connectionFrom } from '../src/github/environment.js';
import { isDenied, statusOf } from '../src/github/errors.js';
import type { Job } from '../src/jobs/job.js';
import { parseGate } from '../src/report/gate.js';
import { redact } from '../src/secrets/secrets.js';
import { followProxy } from '../src/system/proxy.js';
import { createScratch } from '../src/system/scratch.js';
import { readInputs, type Inputs } from './inputs.js';
import type { ActionResult, ActionRun } from './mode.js';
import { log, showResult } from './runner.js';
import { withServices } from './services.js';
import { cacheFolder, findCheckout, repositoryFolder } from './workspace.js';

type Mode = (run: ActionRun) => Promise<ActionResult>;

const modes = {
  review: async () => (await import('./review.js')).runReviewMode,
  command: async () => (await import('./command.js')).runCommandMode,
  publish: async () => (await import('./publish.js')).runPublishMode,
  waves: async () => (await import('./waves.js')).runWavesMode,
} satisfies Record<string, () => Promise<Mode>>;

function chooseMode(inputs: Inputs, event: string): keyof typeof modes {
  if (event === 'issue_comment' && inputs.mode !== 'waves') return 'command';
  if (inputs.mode !== 'auto') return inputs.mode;
  if (inputs['pull-request']) return 'review';
  if (event === 'workflow_run') return 'publish';
  return ['schedule', 'workflow_dispatch', 'issues'].includes(event) ? 'waves' : 'review';
}

async function appAccess(inputs: Inputs, apiUrl: string, name: string) {
  if (!inputs['app-id'] && !inputs['app-key']) return undefined;
  const { signInAsApp } = await import('./app-token.js');
  const repository = { id: Number(process.env.GITHUB_REPOSITORY_ID), name };
  return signInAsApp(inputs, { apiUrl, repository });
}

async function main(): Promise<void> {
  const { env } = process;
  followProxy(env);
  const inputs = readInputs();
  parseGate(inputs['fail-on']);
  const connection = connectionFrom(env);
  const token = inputs['github-token'] ?? connection.token;
  if (typeof token === 'string') setSecret(token);
  if (!connection.repository || !context.eventName) {
    throw new InputError('This is the GitHub Action. Outside a workflow, run `sounding analyze`.');
  }

  const { repository } = connection;
  const name = chooseMode(inputs, context.eventName);
  const app = name === 'waves' ? await appAccess(inputs, connection.apiUrl, repository) : undefined;
  const github = createGitHub({
    ...connection,
    repository,
    token,
    ...app,
    dryRun: inputs['dry-run'],
  });
  const scratch = await createScratch('sounding-', env.RUNNER_TEMP || undefined);
  const workspace = env.GITHUB_WORKSPACE || process.cwd();
  const checkout = await findCheckout(workspace, inputs.path);
  const job: Job = {
    github,
    repo: await repositoryFolder(github, scratch, checkout),
    checkout,
    cache: cacheFolder(workspace, scratch, inputs['cache-dir']),
    failOn: inputs['fail-on'],
    fast: inputs.fast,
    env: withServices(env, inputs, context, repository),
    log,
  };

  const mode: Mode = await modes[name]();
  const result = await mode({ job, inputs, event: context, scratch }).finally(() =>
    checkout?.close(),
  );
  for (const write of github.withheld) log(`Dry run, not sent: ${write}`);
  await showResult(result);
}

function adviceFor(error: unknown): string {
  if (statusOf(error) === 401) return ' Check the `github-token` input.';
  return isDenied(error) ? " Check the job's `permissions` against docs/action.md." : '';
}

await main().catch((error: unknown) => {
  const source = statusOf(error) === undefined ? '' : 'A request to GitHub failed: ';
  logError(redact(`${source}${messageOf(error)}${adviceFor(error)}`));
  if (error instanceof Error && error.stack) debug(redact(error.stack));
  process.exitCode = error instanceof InputError ? 2 : 1;
});
