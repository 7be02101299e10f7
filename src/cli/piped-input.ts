import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Terminal } from './terminal.js';

const patienceMs = 1000;

/**
 * What was piped in, for a command that also works with no input. A shell's pipe is always read to
 * its end. Programs that start us often leave a socket open and never write, so that gets a moment.
 */
export async function readPipedInput(terminal: Terminal): Promise<Buffer | undefined> {
  const { stdin } = terminal.streams;
  if (stdin.isTTY) return undefined;
  const descriptor = 'fd' in stdin ? stdin.fd : undefined;
  if (
    stdin instanceof Socket &&
    typeof descriptor === 'number' &&
    fstatSync(descriptor).isSocket()
  ) {
    const signal = AbortSignal.timeout(patienceMs);
    const spoke = await once(stdin, 'readable', { signal }).then(Boolean, () => false);
    if (!spoke) {
      stdin.destroy();
      return undefined;
    }
  }
  const input = await terminal.readInput();
  return input.length > 0 ? input : undefined;
}
