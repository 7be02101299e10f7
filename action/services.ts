import { setSecret } from '@actions/core';
import { modelFrom } from '../src/narration/model.js';
import { notionAccess } from '../src/notion/access.js';
import type { Environment } from '../src/system/environment.js';
import type { Inputs } from './inputs.js';

/** The environment with the model and Notion inputs in it. Throws when they are wrong. */
export function withServices(host: Environment, inputs: Inputs, repository: string): Environment {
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
  modelFrom(env, inputs.lang);
  notionAccess(env, repository);
  return env;
}
