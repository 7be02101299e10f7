import { chmod, mkdtemp, readdir, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runProcess } from './run-process.js';

/** A new folder that only this user can enter, by its real path. */
export async function createScratch(prefix: string, parent = tmpdir()): Promise<string> {
  return realpath(await mkdtemp(join(parent, prefix)));
}

/** A new folder that lasts until `use` returns. */
export async function withScratch<Result>(
  prefix: string,
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = await createScratch(prefix);
  try {
    return await use(folder);
  } finally {
    await removeScratch(folder);
  }
}

/** Also removes folders that were made read-only, as Go's module cache is. */
export async function removeScratch(...folders: string[]): Promise<void> {
  // On a checkout or a node_modules folder, `rm` is many times faster than Node's walk.
  const { ok } = await runProcess({
    command: ['/bin/rm', '-rf', '--', ...folders],
    cwd: '/',
    env: {},
  });
  if (!ok) await Promise.all(folders.map(removeStubborn));
}

async function removeStubborn(folder: string): Promise<void> {
  try {
    await rm(folder, { recursive: true, force: true });
  } catch {
    await makeWritable(folder);
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

async function makeWritable(folder: string): Promise<void> {
  await chmod(folder, 0o700);
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) await makeWritable(join(folder, entry.name));
  }
}
