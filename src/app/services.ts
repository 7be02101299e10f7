import { InputError } from '../errors.js';
import { lacksKey, modelFrom } from '../narration/model.js';
import { notionAccess } from '../notion/access.js';
import type { Environment } from '../system/environment.js';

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
