import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { withGit } from '../../git/git.js';
import { resolveCommit } from '../../git/refs.js';
import { Replica, withoutRepository } from '../../git/replica.js';

/**
 * Fills the submodules that are checked out in `root`, each at the commit that the replica records,
 * or at its present one if that was never fetched. Returns the paths of all files, theirs included.
 */
export async function showSubmodules(root: string, replica: Replica): Promise<string[]> {
  const entries = await replica.entries();
  let paths = entries.map(({ path }) => path);
  for (const { path, id, isSubmodule } of entries) {
    const source = join(root, path);
    if (!isSubmodule || !existsSync(join(source, '.git'))) continue;
    const inner = await showSubmodule(source, join(replica.path, path), id);
    paths = paths.concat(inner.map((each) => `${path}/${each}`));
  }
  return paths;
}

function showSubmodule(source: string, place: string, id: string): Promise<string[]> {
  return withGit(
    source,
    async (git) => {
      const commit = (await resolveCommit(git, id)) ?? (await resolveCommit(git, 'HEAD'));
      if (!commit) return [];
      const replica = await Replica.create(git, place);
      await replica.show(commit, commit);
      return showSubmodules(source, replica);
    },
    withoutRepository,
  );
}
