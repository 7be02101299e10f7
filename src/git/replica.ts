import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Git } from './git.js';
import { fetchMissingObjects } from './missing-objects.js';
import { writeGitFolder } from './quarantine.js';

/** Inherited from a hook, these would point a command at the user's repository. */
export const withoutRepository = {
  GIT_DIR: undefined,
  GIT_COMMON_DIR: undefined,
  GIT_WORK_TREE: undefined,
  GIT_INDEX_FILE: undefined,
  GIT_OBJECT_DIRECTORY: undefined,
  GIT_ALTERNATE_OBJECT_DIRECTORIES: undefined,
};

/**
 * A checkout of the user's own code in a scratch folder. It borrows the repository's objects and,
 * unlike a linked work tree, leaves no trace there: removing the folder is all the cleaning up.
 */
export class Replica {
  private constructor(
    private readonly source: Git,
    private readonly git: Git,
    readonly path: string,
  ) {}

  static async create(source: Git, path: string): Promise<Replica> {
    const own = await source.pathOf('objects');
    // Uncommitted content is in an object folder of its own.
    const objects = [...new Set([own, join(source.commonDir, 'objects')])].join('\n');
    const gitDir = join(path, '.git');
    mkdirSync(path, { recursive: true });
    writeGitFolder(source, gitDir, { head: 'ref: refs/heads/unborn', objects, config: '' });
    const env = { ...withoutRepository, GIT_DIR: gitDir, GIT_WORK_TREE: path };
    return new Replica(source, source.withEnvironment(env), path);
  }

  /** Checks out `tree`, as staged on top of the commit `head`. */
  async show(head: string | undefined, tree: string): Promise<void> {
    // Only the source knows where a partial clone's files come from.
    await fetchMissingObjects(this.source, tree);
    const args = ['read-tree', '--reset', '-u', '--no-sparse-checkout', '--no-recurse-submodules'];
    await this.git.bytes(['-c', 'core.hooksPath=/dev/null', ...args, tree], { cwd: this.path });
    if (head) writeFileSync(join(this.path, '.git/HEAD'), `${head}\n`);
  }

  /** Tracked paths with their object ids, and whether each is a submodule. */
  async entries(): Promise<{ path: string; id: string; isSubmodule: boolean }[]> {
    const listing = await this.git.list(['ls-files', '--stage', '-z'], { cwd: this.path });
    return listing.map((line) => ({
      path: line.slice(line.indexOf('\t') + 1),
      id: line.split(' ', 2)[1] ?? '',
      isSubmodule: line.startsWith('160000'),
    }));
  }
}
