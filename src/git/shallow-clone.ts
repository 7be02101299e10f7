import { withGit } from './git.js';
import type { Environment } from '../system/environment.js';
import { GitError, runGit } from './process.js';
import { fetchRefs } from './remote.js';

/** A bare repository that holds only the tip of the default branch, and can deepen itself. */
export async function cloneShallow(url: string, folder: string, env: Environment): Promise<void> {
  const args = ['init', '--quiet', '--bare', '--template=', '--', folder];
  const outcome = await runGit(args, {});
  if (outcome.code !== 0) throw new GitError(args, outcome);
  await withGit(
    folder,
    async (git) => {
      await git.bytes(['remote', 'add', '--', 'origin', url]);
      await fetchRefs(git, { remote: 'origin', refs: ['HEAD:refs/sounding/default'], depth: 1 });
    },
    env,
  );
}
