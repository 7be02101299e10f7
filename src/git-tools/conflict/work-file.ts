import { lstat, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { replaceFile } from '../../system/replace-file.js';
import type { Explained } from './explain.js';
import { joinPieces, parseConflicts } from './regions.js';

/** `settled` has no markers left; `edited` has some, and differs from what the merge wrote. */
export type FileState = 'untouched' | 'edited' | 'settled';

async function readWorkFile(path: string): Promise<string | undefined> {
  const stats = await lstat(path).catch(() => undefined);
  return stats?.isFile() ? readFile(path, 'latin1') : undefined;
}

/** Marker styles differ, so the file is compared by what taking either side would give. */
function compare(text: string | undefined, { pieces = [] }: Explained): FileState {
  const size = text?.match(/^<{7,}(?= )/m)?.[0].length;
  if (text === undefined || !size) return 'settled';
  const found = parseConflicts(text, size);
  const isSame = (['ours', 'theirs'] as const).every((side) => {
    const [actual, expected] = [found ?? [], pieces].map((each) =>
      joinPieces(each, (region) => region[side]).replaceAll('\r\n', '\n'),
    );
    return actual === expected;
  });
  return isSame ? 'untouched' : 'edited';
}

export async function stateOf(root: string, explained: Explained): Promise<FileState> {
  if (!explained.conflict.regions.length) return 'untouched';
  return compare(await readWorkFile(join(root, explained.conflict.path)), explained);
}

/** Writes a mechanical resolution, unless the file holds any work of the user's. It stages nothing. */
export async function applyResolution(root: string, explained: Explained): Promise<void> {
  const { conflict, resolved } = explained;
  const path = join(root, conflict.path);
  const text = await readWorkFile(path);
  if (resolved === undefined || text === undefined || compare(text, explained) !== 'untouched') {
    throw new InputError(
      `${conflict.path} was edited meanwhile, and is left as it is. Run this again.`,
    );
  }
  // The checkout may have other line ends than the blobs.
  const isConverted = !resolved.includes('\r\n') && !/(?<!\r)\n/.test(text);
  const content = isConverted ? resolved.replaceAll('\n', '\r\n') : resolved;
  await replaceFile(path, Buffer.from(content, 'latin1'));
}
