import { randomUUID } from 'node:crypto';
import { lstat, mkdir, realpath, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

/**
 * Readers see the old content or the new, never a part, even after a crash. A link at `path` is
 * replaced rather than followed: resolve the path first if it should be.
 */
export async function replaceFile(path: string, content: string | Buffer): Promise<void> {
  const old = await lstat(path).catch(() => undefined);
  const draft = `${path}.${randomUUID()}`;
  try {
    const mode = old?.isFile() ? old.mode : undefined;
    await writeFile(draft, content, { flag: 'wx', flush: true, mode });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}

/** Where a file that may not exist yet really is. Its folder is created. */
export async function realLocation(path: string): Promise<string> {
  await mkdir(dirname(path), { recursive: true });
  return realpath(path).catch(async () => join(await realpath(dirname(path)), basename(path)));
}
