import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import type { Git } from './git.js';
import { quietFetch } from './remote.js';

/** Trees that are read together share most blobs, which a later one then no longer lacks. */
const inTurn = pLimit(1);

/**
 * Fetches what a partial clone lacks of one commit or tree. Left to itself, git would make a request
 * for each file. If this fails, the files are reported as missing when they are read.
 */
export async function fetchMissingObjects(git: Git, id: string): Promise<void> {
  const remote = await promisorOf(git);
  if (!remote) return;
  await inTurn(async () => {
    // In a treeless clone, the blobs become known only once the trees are there.
    if (await fetchBatch(git, remote, id)) await fetchBatch(git, remote, id);
  });
}

async function promisorOf(git: Git): Promise<string | undefined> {
  // Spares a complete clone the git call.
  const packs = await readdir(join(git.commonDir, 'objects/pack')).catch(() => []);
  if (!packs.some((name) => name.endsWith('.promisor'))) return undefined;
  const listing = await git.optional(['config', '--get-regexp', '^remote\\..*\\.promisor$']);
  return /^remote\.(.+)\.promisor true$/m.exec(listing ?? '')?.[1];
}

/** Says whether anything was fetched. */
async function fetchBatch(git: Git, remote: string, id: string): Promise<boolean> {
  const listing = await git.optional(['rev-list', '--objects', '--no-walk', '--missing=print', id]);
  const missing = listing?.match(/(?<=^\?)\w+$/gm);
  if (!missing) return false;
  // Told of the commits that are here, the server would take their files to be here too.
  const settings = ['-c', 'fetch.negotiationAlgorithm=noop'];
  const flags = [...quietFetch, '--filter=blob:none', '--stdin'];
  const call = { input: `${missing.join('\n')}\n` };
  return git.succeeds([...settings, 'fetch', ...flags, '--end-of-options', remote], call);
}
