import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join, resolve } from 'node:path';
import type { Environment } from '../system/environment.js';
import { parseDiffEntries, type DiffEntry } from './diff.js';
import type { Git } from './git.js';
import { GitLauncher, type GitText } from './launcher.js';

export interface GitFolderSpec {
  /** A commit id, or a symbolic ref. */
  head: string;
  /** The object folder that it borrows from. */
  objects: string;
  config: string;
}

/** Lays out a git folder that borrows its objects. `git init` would cost a process each time. */
export function writeGitFolder(source: Git, folder: string, spec: GitFolderSpec): void {
  const format =
    source.emptyTree.length === 64
      ? '[core]\nrepositoryformatversion = 1\n[extensions]\nobjectformat = sha256\n'
      : '[core]\nrepositoryformatversion = 0\n';
  mkdirSync(join(folder, 'objects/info'), { recursive: true });
  mkdirSync(join(folder, 'refs'));
  writeFileSync(join(folder, 'objects/info/alternates'), `${spec.objects}\n`);
  writeFileSync(join(folder, 'HEAD'), `${spec.head}\n`);
  writeFileSync(join(folder, 'config'), format + spec.config);
  const shallow = join(source.commonDir, 'shallow');
  if (existsSync(shallow)) writeFileSync(join(folder, 'shallow'), readFileSync(shallow));
}

function withAlternates(objects: string, found = new Set<string>()): Set<string> {
  if (found.has(objects) || !existsSync(objects)) return found;
  found.add(objects);
  const listing = join(objects, 'info/alternates');
  const lines = existsSync(listing) ? readFileSync(listing, 'utf8').split('\n') : [];
  for (const line of lines.filter(Boolean)) withAlternates(resolve(objects, line), found);
  return found;
}

const config = `[core]
bare = true
hooksPath = ${devNull}
attributesFile = ${devNull}
excludesFile = ${devNull}
`;

/**
 * A scratch repository that reads the source's objects and none of its settings, hooks or
 * attributes, nor the user's. With no filter or driver defined, no file's content can run one.
 * What is written here reaches the source only through `admit`.
 */
export class Quarantine {
  readonly git: Git;
  /** The same as `git` and `source`, for commands that are run many times. */
  readonly quickGit: GitText;
  readonly quickSource: GitText;

  private constructor(
    readonly source: Git,
    /** Its own object folder. */
    readonly objects: string,
    env: Environment,
  ) {
    const launcher = new GitLauncher(source.root);
    source.onClose(() => launcher.close());
    this.git = source.withEnvironment(env);
    this.quickGit = launcher.with(env);
    this.quickSource = launcher.with();
  }

  static async open(source: Git, folder: string): Promise<Quarantine> {
    const borrowed = await source.pathOf('objects');
    const head = 'ref: refs/heads/unborn';
    writeGitFolder(source, folder, { head, objects: realpathSync(borrowed), config });
    const objects = join(folder, 'objects');
    return new Quarantine(source, objects, {
      GIT_DIR: folder,
      GIT_OBJECT_DIRECTORY: objects,
      GIT_COMMON_DIR: undefined,
      GIT_INDEX_FILE: undefined,
      GIT_CONFIG_GLOBAL: devNull,
      GIT_CONFIG_NOSYSTEM: '1',
      GIT_CONFIG_COUNT: undefined,
      GIT_CONFIG_PARAMETERS: undefined,
      GIT_ATTR_NOSYSTEM: '1',
      GIT_ATTR_SOURCE: undefined,
    });
  }

  /** Every folder that its objects are read from. */
  objectFolders(): string[] {
    return [...withAlternates(this.objects)];
  }

  async changes(base: string, head: string): Promise<DiffEntry[]> {
    const flags = ['-r', '-M', '-z', '--raw', '--numstat', '--ignore-submodules=none'];
    const listing = await this.quickGit.text(['diff-tree', ...flags, base, head]);
    return parseDiffEntries(listing);
  }

  /** Copies into the source what `commit` adds to its `parents`, which the source has. */
  async admit(commit: string, ...parents: string[]): Promise<void> {
    const target = join(this.source.commonDir, 'objects/pack/pack');
    await this.quickSource.text(['pack-objects', '--quiet', '--revs', '--window=0', target], {
      input: `${[commit, ...parents].join('\n^')}\n`,
      env: { GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(this.objects) },
    });
  }
}
