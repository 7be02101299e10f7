import { cp, mkdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Environment } from '../system/environment.js';
import { withScratch } from '../system/scratch.js';
import { Git, withGit } from './git.js';
import { initBare } from './process.js';
import { writeGitFolder } from './quarantine.js';
import { resolveCommit } from './refs.js';
import { fetchRefs, isPartialClone } from './remote.js';

export interface WorkingRepository {
  /** Does not exist yet. */
  folder: string;
  /** Where its `origin` may be. The first that answers is taken. */
  urls: readonly string[];
  /** Read, and never written to. */
  checkout?: Git;
  env: Environment;
}

/** The settings that say how a server is reached. A stored token is left where it is. */
const transportSetting = /^((http|url|credential)\.(?!(.*\.)?extraheader$)|core\.sshcommand$)/;

/**
 * Opens a checkout that a workflow named, whoever owns it. Git's ownership check is for a repository
 * that it has come across by searching, so naming the git folder needs no `safe.directory`.
 */
export function openCheckout(folder: string): Promise<Git> {
  return Git.open(folder, { GIT_DIR: join(folder, '.git'), GIT_WORK_TREE: folder });
}

/** An empty repository that lasts until `use` returns, for content that belongs to none. */
export function withEmptyRepository<Result>(use: (git: Git) => Promise<Result>): Promise<Result> {
  return withScratch('sounding-', async (folder) => {
    await initBare(folder);
    // Named outright, since `safe.bareRepository` can forbid finding it.
    return withGit(folder, use, { GIT_DIR: folder });
  });
}

/** Makes a bare repository that starts from what the checkout holds, and can deepen itself. */
export async function createWorkingRepository(request: WorkingRepository): Promise<void> {
  const { folder, urls, checkout, env } = request;
  // A partial clone's commits would pass for complete here, and their files would never be fetched.
  const lender = checkout && !(await isPartialClone(checkout)) ? checkout : undefined;
  const head = lender && (await resolveCommit(lender, 'HEAD'));
  if (head) {
    const objects = await objectsToBorrow(lender, folder);
    writeGitFolder(lender, folder, { head, objects, config: '[core]\nbare = true\n' });
  } else {
    await mkdir(folder);
    await initBare(folder);
  }

  async function connect(git: Git): Promise<void> {
    if (checkout) await copyTransport(checkout, git);
    await git.bytes(['remote', 'add', '--', 'origin', await firstAnswering(git, urls)]);
    if (head) return;
    await fetchRefs(git, { remote: 'origin', refs: ['HEAD:refs/heads/main'], depth: 1 });
  }
  await withGit(folder, connect, env);
}

/** Another user's objects are copied, since an agent's sandbox may have no way through their folders. */
async function objectsToBorrow(lender: Git, folder: string): Promise<string> {
  const objects = join(lender.commonDir, 'objects');
  const { uid } = await stat(objects);
  if (uid === (process.getuid?.() ?? uid)) return objects;
  const copy = join(folder, 'borrowed');
  await cp(objects, copy, { recursive: true });
  return copy;
}

async function copyTransport(from: Git, to: Git): Promise<void> {
  for (const setting of await from.list(['config', '--local', '--list', '-z'])) {
    const [key = '', ...lines] = setting.split('\n');
    if (!transportSetting.test(key)) continue;
    const value = lines.length > 0 ? lines.join('\n') : 'true';
    await to.bytes(['config', '--add', '--', key, value]);
  }
}

/** When none answers, the first is the one to name in the error that follows. */
async function firstAnswering(git: Git, urls: readonly string[]): Promise<string> {
  const [preferred = ''] = urls;
  if (urls.length === 1) return preferred;
  for (const url of urls) {
    if (await git.succeeds(['ls-remote', '--end-of-options', url, 'HEAD'])) return url;
  }
  return preferred;
}
