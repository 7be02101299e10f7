import { existsSync } from 'node:fs';
import { mkdtemp, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Environment } from '../system/environment.js';
import { withGit } from './git.js';
import { initBare } from './process.js';
import { fetchRefs } from './remote.js';

/** A ref of the remote, and the name under which the mirror keeps it. */
export interface MirroredRef {
  from: string;
  to: string;
}

/**
 * Creates the bare repository at `folder` if need be, and fetches `refs` into it. Several
 * processes may do so at once, as long as no two write the same ref.
 */
export async function updateMirror(
  folder: string,
  remote: string,
  refs: readonly MirroredRef[],
  env: Environment,
): Promise<void> {
  if (!existsSync(folder)) await createBare(folder);
  // Nobody else writes these refs, so a lock on one was left by a process that was killed.
  for (const { to } of refs) await rm(join(folder, `${to}.lock`), { force: true });
  await withGit(
    folder,
    async (git) => {
      if (refs.length > 0) {
        await fetchRefs(git, { remote, refs: refs.map(({ from, to }) => `+${from}:${to}`) });
      }
      // Packing refs would lock those of other jobs, and a detached gc would outlive this one.
      await git.attempt(['-c', 'gc.packRefs=false', '-c', 'gc.autoDetach=false', 'gc', '--auto']);
    },
    // Git would take a damaged mirror for a plain folder, and use a repository above it.
    { ...env, GIT_CEILING_DIRECTORIES: dirname(folder) },
  );
}

async function createBare(folder: string): Promise<void> {
  const draft = await mkdtemp(`${folder}-`);
  await initBare(draft);
  await rename(draft, folder).catch(async (error: unknown) => {
    await rm(draft, { recursive: true });
    if (!existsSync(folder)) throw error;
  });
}
