import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import type { Terminal } from './terminal.js';

const patienceMs = 1000;

/**
 * What was piped in, for a command that also works with no input. A shell's pipe is always read to
 * its end. Programs that start us often leave a socket open and never write, so that gets a moment.
 */
export async function readPipedInput(terminal: Terminal): Promise<Buffer | undefined> {
  const { stdin } = terminal.streams;
  if (stdin.isTTY) return undefined;
  if ('fd' in stdin && typeof stdin.fd === 'number' && fstatSync(stdin.fd).isSocket()) {
    const signal = AbortSignal.timeout(patienceMs);
    const spoke = await once(stdin, 'readable', { signal }).then(Boolean, () => false);
    if (!spoke) {
      (stdin as NodeJS.ReadStream).destroy();
      return undefined;
    }
  }
  const input = await terminal.readInput();
  return input.length > 0 ? input : undefined;
}
