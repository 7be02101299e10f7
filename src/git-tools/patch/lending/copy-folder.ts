import { constants } from 'node:fs';
import { cp, mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError, messageOf } from '../../../errors.js';
import { runProcess } from '../../../system/run-process.js';
import { removeScratch } from '../../../system/scratch.js';

/** Both clone files where the disk can. Hard links would be quicker, but a write goes through them. */
const cpFlags: Partial<Record<NodeJS.Platform, string[]>> = {
  linux: ['-RP', '--preserve=mode,timestamps', '--reflink=auto'],
  darwin: ['-RPpc'],
};

/** Keeps links as they are, and times too, by which Python trusts its compiled files. */
export async function copyFolder(from: string, to: string, signal?: AbortSignal): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  const flags = cpFlags[process.platform];
  if (flags) {
    // It is several times faster than Node's walk, but not every `cp` knows these flags.
    const command = ['/bin/cp', ...flags, from, to];
    const { ok, stderr } = await runProcess({ command, cwd: '/', env: {}, signal });
    signal?.throwIfAborted();
    if (ok || lacksOnlyUnreadable(stderr)) return;
    await removeScratch(to);
  }
  try {
    const mode = constants.COPYFILE_FICLONE;
    await cp(from, to, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true, mode });
  } catch (error) {
    throw new InputError(
      `${from} could not be copied to the temporary folder: ${messageOf(error)}. If that is full, point TMPDIR at a larger disk.`,
    );
  }
}

/** What the user cannot read, such as a cache that a container left, their command cannot need. */
function lacksOnlyUnreadable(stderr: string): boolean {
  const lines = stderr.trim().split('\n');
  return lines.every((line) => /cannot (open|access) .*: Permission denied$/.test(line));
}
