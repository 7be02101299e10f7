import { readFile, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { editBytes } from '../../docs-gate/edits.js';
import type { FixedFile } from '../../docs-gate/fixes.js';
import { InputError } from '../../errors.js';
import { replaceFile } from '../../system/replace-file.js';
import type { Git } from '../../git/git.js';
import { list } from '../../text/phrases.js';

/**
 * Makes the fixes in the work tree, whose line ends may differ from those that git stores.
 * Nothing is written unless every file still holds the text that was checked.
 */
export async function writeFixes(git: Git, files: readonly FixedFile[]): Promise<void> {
  const root = await realpath(git.root);
  const writes: { file: string; bytes: Buffer }[] = [];
  const stale: string[] = [];
  for (const { path, passes } of files) {
    const file = join(root, path);
    const isPlain = (await realpath(file).catch(() => undefined)) === file;
    let bytes: Buffer | undefined = isPlain ? await readFile(file) : undefined;
    for (const { text, edits } of passes) bytes &&= editBytes(bytes, text, edits);
    if (bytes) writes.push({ file, bytes });
    else stale.push(path);
  }
  if (stale.length > 0) {
    throw new InputError(
      `The work tree does not hold the checked version of ${list(stale, 3)}, so nothing was fixed. Check the target out, and run \`sounding docs fix --base REF\` there.`,
    );
  }
  for (const { file, bytes } of writes) await replaceFile(file, bytes);
}
