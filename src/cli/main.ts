#!/usr/bin/env node
import { codeOf } from '../errors.js';
import { followProxy } from '../system/proxy.js';
import { runCli } from './program.js';

followProxy(process.env);

// `sounding … | head` closes the pipe early, which is no failure.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') throw error;
});

process.exitCode = await runCli(process.argv.slice(2), {
  cwd: process.cwd(),
  env: process.env,
  // Touching `process.stdin` opens it, so that waits until a command reads.
  get stdin() {
    return process.stdin;
  },
  stdout: process.stdout,
  stderr: process.stderr,
});
