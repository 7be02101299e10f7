import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { runCli } from '../../src/cli/program.js';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** The built CLI, for tests that need a process of their own. */
export const builtCli = join(projectRoot, 'dist/cli.js');

function capture(isTTY) {
  const chunks = [];
  const stream = new Writable({
    write(chunk, _encoding, done) {
      chunks.push(chunk);
      done();
    },
  });
  return Object.assign(stream, { isTTY, text: () => Buffer.concat(chunks).toString() });
}

/** Runs `sounding ...args` in this process, from the folder `cwd`. */
export async function sounding(cwd, args, { env = {}, input = '', tty = false } = {}) {
  const stdin = Object.assign(Readable.from([Buffer.from(input)]), { isTTY: tty });
  const stdout = capture(tty);
  const stderr = capture(tty);
  const code = await runCli(args, { cwd, env: { ...process.env, ...env }, stdin, stdout, stderr });
  return { code, stdout: stdout.text(), stderr: stderr.text() };
}
