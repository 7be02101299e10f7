import { appendFileSync, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fetchMissingObjects } from './missing-objects.js';
import type { GitCall } from './process.js';
import { writeGitFolder, type Quarantine } from './quarantine.js';

/** Left by tools and agents in repositories that have never had reason to ignore them. */
const litter = ['node_modules/', '__pycache__/', '.pytest_cache/', '.aider*', '.DS_Store'];

const workerConfig = '[user]\nname = Sounding worker\nemail = worker@sounding.invalid\n';

/**
 * A checkout for code that is not trusted. Its `.git` is there for that code alone: Sounding reads
 * the files through the quarantine and an index of its own, both out of that code's reach.
 */
export class WorkTree {
  readonly path: string;
  readonly #excludes: string;
  readonly #index: string;

  private constructor(
    private readonly quarantine: Quarantine,
    folder: string,
    private readonly commit: string,
  ) {
    this.path = join(folder, 'tree');
    this.#excludes = join(folder, 'excludes');
    this.#index = join(folder, 'index');
  }

  /** `folder` is empty, and holds the checkout and its index. */
  static async checkOut(quarantine: Quarantine, folder: string, commit: string): Promise<WorkTree> {
    const tree = new WorkTree(quarantine, folder, commit);
    mkdirSync(tree.path);
    writeFileSync(tree.#excludes, `${litter.join('\n')}\n`);
    const { source, objects } = quarantine;
    await fetchMissingObjects(source, commit);
    await tree.#git(['read-tree', '--reset', '-u', commit]);
    const gitDir = join(tree.path, '.git');
    writeGitFolder(source, gitDir, { head: commit, objects, config: workerConfig });
    copyFileSync(tree.#index, join(gitDir, 'index'));
    return tree;
  }

  /** Git looks into a submodule by running itself there, with whatever settings it finds. */
  async leaveAlone(submodules: readonly string[]): Promise<void> {
    if (submodules.length === 0) return;
    const input = submodules.map((path) => `${path}\0`).join('');
    await this.#git(['update-index', '--skip-worktree', '-z', '--stdin'], { input });
  }

  /** Keeps what a set-up command left out of later captures, and undoes its edits to tracked files. */
  async settle(): Promise<void> {
    const listing = await this.#git(['ls-files', '-z', '--others', '--exclude-standard']);
    const patterns = listing
      .split('\0')
      .filter((path) => path !== '' && !path.includes('\n'))
      .map((path) => `/${path.replace(/[\\*?[ ]/g, '\\$&')}\n`);
    appendFileSync(this.#excludes, patterns.join(''));
    await this.#git(['read-tree', '--reset', '-u', this.commit]);
  }

  /** The tree object of the files as they are now, without those that are ignored. */
  async capture(): Promise<string> {
    await this.#git(['add', '--all']);
    return this.#git(['write-tree']);
  }

  #git(args: readonly string[], call?: GitCall): Promise<string> {
    return this.quarantine.quickGit.text(['-c', `core.excludesFile=${this.#excludes}`, ...args], {
      ...call,
      cwd: this.path,
      env: { GIT_WORK_TREE: this.path, GIT_INDEX_FILE: this.#index },
    });
  }
}
