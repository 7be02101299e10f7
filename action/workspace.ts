import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { causeOf, InputError } from '../src/errors.js';
import type { Git } from '../src/git/git.js';
import { originUrl } from '../src/git/remote.js';
import { createWorkingRepository, openCheckout } from '../src/git/working-repository.js';
import type { GitHub } from '../src/github/client.js';
import { cloneUrls } from '../src/github/clone-urls.js';

/** What actions/checkout left, if the workflow has such a step. */
export async function findCheckout(workspace: string, path?: string): Promise<Git | undefined> {
  const folder = resolve(workspace, path ?? '.');
  if (existsSync(join(folder, '.git'))) return openCheckout(folder);
  if (!path) return undefined;
  throw new InputError(
    `The input "path" is "${path}", but no repository is checked out there. Give it the same path as actions/checkout.`,
  );
}

/**
 * The repository that every mode works in. It is never the checkout, which may be another user's, a
 * fork's or incomplete, and which later steps expect to find as it was.
 */
export async function repositoryFolder(
  github: GitHub,
  scratch: string,
  checkout?: Git,
): Promise<string> {
  const folder = join(scratch, 'repository.git');
  trust(folder);
  const urls = cloneUrls(github, checkout && (await originUrl(checkout)));
  const env = await github.gitEnv();
  await createWorkingRepository({ folder, urls, checkout, env }).catch((error: unknown) => {
    throw new InputError(
      `${github.repository} could not be fetched (${causeOf(error)}). Check that the token has \`contents: read\`, and that the runner can reach ${github.serverUrl}.`,
    );
  });
  return folder;
}

/**
 * Git may be set to refuse bare repositories, and on some volumes even a folder that this process
 * made has another owner. This holds for the git commands of this process alone.
 */
function trust(folder: string): void {
  const settings = { 'safe.directory': folder, 'safe.bareRepository': 'all' };
  for (const [key, value] of Object.entries(settings)) {
    const index = Number(process.env.GIT_CONFIG_COUNT) || 0;
    process.env[`GIT_CONFIG_KEY_${index}`] = key;
    process.env[`GIT_CONFIG_VALUE_${index}`] = value;
    process.env.GIT_CONFIG_COUNT = String(index + 1);
  }
}

/** `~` is expanded as actions/cache does, so that both steps can be given the same path. */
export function cacheFolder(workspace: string, scratch: string, given?: string): string {
  if (!given) return join(scratch, 'cache');
  return resolve(workspace, given.replace(/^~(?=$|[\\/])/, homedir));
}
