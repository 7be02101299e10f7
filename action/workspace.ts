import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError, messageOf } from '../src/errors.js';
import { cloneShallow } from '../src/git/shallow-clone.js';
import type { GitHub } from '../src/github/client.js';

interface Places {
  github: GitHub;
  workspace: string;
  scratch: string;
  path?: string;
}

/** The checkout, or a clone of our own when the workflow made none. */
export async function repositoryFolder(places: Places): Promise<string> {
  const { github, workspace, scratch, path } = places;
  const checkout = resolve(workspace, path ?? '.');
  if (existsSync(join(checkout, '.git'))) return checkout;
  if (path) {
    throw new InputError(
      `The input "path" is "${path}", but no repository is checked out there. Give it the same path as actions/checkout.`,
    );
  }

  const clone = join(scratch, 'repository.git');
  await cloneShallow(github.cloneUrl, clone, await github.gitEnv()).catch((error: unknown) => {
    const cause = messageOf(error).split('\n', 1)[0];
    throw new InputError(
      `The repository is not checked out and could not be fetched (${cause}). Add an actions/checkout step, and \`contents: read\`.`,
    );
  });
  return clone;
}

/** `~` is expanded as actions/cache does, so that both steps can be given the same path. */
export function cacheFolder(workspace: string, scratch: string, given?: string): string {
  if (!given) return join(scratch, 'cache');
  return resolve(workspace, given.replace(/^~(?=$|[\\/])/, homedir));
}
