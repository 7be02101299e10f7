import { lstat, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, InputError } from '../../errors.js';
import { slugify } from '../../text/phrases.js';

export interface PatchFile {
  path: string;
  bytes: Buffer;
}

function refusal(path: string): InputError {
  return new InputError(
    `${path} exists, and is never overwritten. Remove it, or pass another --output.`,
  );
}

export async function ensureFree(path: string): Promise<void> {
  if (await lstat(path).catch(() => undefined)) throw refusal(path);
}

/** Numbers the patches after those that `folder` holds. One that is there already is refused. */
export async function numberedPaths(
  folder: string,
  patches: readonly { subject: string; bytes: Buffer }[],
): Promise<string[]> {
  const names = await readdir(folder).catch((error: unknown) => {
    if (codeOf(error) === 'ENOENT') return [];
    throw error;
  });
  const held = names.filter((name) => /^\d{4}-.*\.patch$/.test(name));
  const last = Math.max(0, ...held.map((name) => Number.parseInt(name, 10)));

  const paths: string[] = [];
  for (const { subject, bytes } of patches) {
    const ending = `-${slugify(subject.toLowerCase(), 52) || 'change'}.patch`;
    for (const name of held.filter((each) => each.slice(4) === ending)) {
      if (bytes.equals(await readFile(join(folder, name)))) throw refusal(join(folder, name));
    }
    paths.push(join(folder, String(last + paths.length + 1).padStart(4, '0') + ending));
  }
  return paths;
}

/** All of them or none. */
export async function writePatches(files: readonly PatchFile[]): Promise<void> {
  const written: string[] = [];
  for (const { path, bytes } of files) {
    try {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, bytes, { flag: 'wx' });
      written.push(path);
    } catch (error) {
      const isTaken = codeOf(error) === 'EEXIST';
      const partial = isTaken ? [] : [path];
      await Promise.allSettled([...written, ...partial].map((each) => rm(each)));
      throw isTaken ? refusal(path) : error;
    }
  }
}
