import { createHash } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf } from '../../../errors.js';
import type { Git } from '../../../git/git.js';
import { createRef } from '../../../git/record.js';
import { exportPatch } from '../../../git-tools/patch/export.js';
import { slugify } from '../../../text/phrases.js';
import type { UnitReport } from './leases.js';
import type { DeliveryMode, Proven } from './unit.js';

const plainId = /^(?!.*(\.\.|\.$|\.lock$))[\p{L}\d_][\p{L}\d_.#+-]{0,79}$/u;

/** The id itself where it can name a branch and a file; otherwise a stand-in that is as unique. */
export function safeName(id: string): string {
  if (plainId.test(id)) return id;
  const slug = slugify(id, 40);
  const hash = createHash('sha256').update(id).digest('hex').slice(0, 6);
  return slug ? `${slug}-${hash}` : hash;
}

export function branchOf(id: string): string {
  return `sounding/${safeName(id)}`;
}

/** A patch's commit is kept under a ref that is no branch, for the units that depend on it. */
export function refOf(id: string, mode: DeliveryMode): string {
  return mode === 'commit_first'
    ? `refs/heads/${branchOf(id)}`
    : `refs/sounding/patches/${safeName(id)}`;
}

export async function deliverPatch(
  git: Git,
  id: string,
  { base, commit }: Proven,
  folder: string,
): Promise<UnitReport['patch']> {
  const patch = await exportPatch(git, base, commit);
  await mkdir(folder, { recursive: true });
  await createRef(git, refOf(id, 'patch_first'), commit, true);
  // An earlier patch of the same unit is never overwritten.
  for (let copy = 1; ; copy++) {
    const path = join(folder, `${safeName(id)}${copy > 1 ? `.${copy}` : ''}.patch`);
    if (await writeOnce(path, patch.bytes)) return { path, id: patch.id };
  }
}

/** Whether the file now holds `bytes`. */
async function writeOnce(path: string, bytes: Buffer): Promise<boolean> {
  try {
    await writeFile(path, bytes, { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    return bytes.equals(await readFile(path));
  }
}
