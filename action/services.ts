import { setSecret } from '@actions/core';
import * as z from 'zod';
import { InputError } from '../src/errors.js';
import { modelFrom } from '../src/narration/model.js';
import { notionAccess } from '../src/notion/access.js';
import type { Environment } from '../src/system/environment.js';
import type { Inputs } from './inputs.js';
import type { ActionRun } from './mode.js';
import { log } from './runner.js';

/** The environment with the model and Notion inputs in it. Throws when they are wrong. */
export function withServices(
  host: Environment,
  inputs: Inputs,
  event: ActionRun['event'],
  repository: string,
): Environment {
  const given = Object.entries({
    SOUNDING_MODEL: inputs.model,
    SOUNDING_MODEL_KEY: inputs['model-key'],
    SOUNDING_MODEL_URL: inputs['model-url'],
    SOUNDING_MODEL_LANG: inputs.lang,
    SOUNDING_NOTION_TOKEN: inputs['notion-token'],
    SOUNDING_NOTION_PARENT: inputs['notion-parent'],
  }).filter(([, value]) => value !== undefined);
  const env = { ...host, ...Object.fromEntries(given) };
  for (const secret of [env.SOUNDING_MODEL_KEY, env.SOUNDING_NOTION_TOKEN]) {
    if (secret) setSecret(secret);
  }
  notionAccess(env, repository);
  try {
    modelFrom(env, inputs.lang);
    return env;
  } catch (error) {
    // An input that comes from a secret is empty in such a run, through no fault of the workflow.
    if (!(error instanceof InputError && lacksSecrets(event, repository))) throw error;
    log('No model is used: this run is given no secrets.');
    return { ...env, SOUNDING_MODEL: undefined };
  }
}

const pullEvent = z.object({
  pull_request: z.object({ head: z.object({ repo: z.object({ full_name: z.string() }) }) }),
});

/** GitHub withholds a repository's secrets from the runs of forks and of Dependabot. */
function lacksSecrets(
  { eventName, actor, payload }: ActionRun['event'],
  repository: string,
): boolean {
  const source = pullEvent.safeParse(payload).data?.pull_request.head.repo.full_name;
  return eventName === 'pull_request' && (source !== repository || actor === 'dependabot[bot]');
}
