import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { codeOf, InputError } from '../errors.js';
import type { Environment } from '../system/environment.js';

export interface GitCall {
  input?: string | Buffer;
  /** Added to the environment; `undefined` removes a variable. */
  env?: Environment;
  cwd?: string;
  signal?: AbortSignal;
}

export interface GitOutcome {
  code: number;
  stdout: Buffer;
  stderr: string;
}

export class GitError extends Error {
  override name = 'GitError';

  constructor(
    args: readonly string[],
    readonly outcome: GitOutcome,
  ) {
    const command = args.find((arg, index) => !arg.startsWith('-') && args[index - 1] !== '-c');
    super(`git ${command} failed: ${outcome.stderr.trim() || `exit code ${outcome.code}`}`);
  }
}

const fixedEnvironment: Environment = {
  LC_ALL: 'C',
  GIT_TERMINAL_PROMPT: '0',
  GIT_OPTIONAL_LOCKS: '0',
  GIT_LITERAL_PATHSPECS: '1',
  // Inherited inside a git hook, these would override the folder that the user named.
  GIT_DIR: undefined,
  GIT_WORK_TREE: undefined,
  GIT_DIFF_OPTS: undefined,
};

const fixedSettings = ['core.quotePath=false', 'core.fsmonitor=false', 'log.showSignature=false'];

export function startGit(args: readonly string[], call: GitCall): ChildProcessWithoutNullStreams {
  const child = spawn('git', [...fixedSettings.flatMap((setting) => ['-c', setting]), ...args], {
    cwd: call.cwd,
    env: { ...process.env, ...fixedEnvironment, ...call.env },
    signal: call.signal,
  });
  // Git may exit before it reads its input; the exit code tells that story.
  child.stdin.on('error', () => undefined);
  return child;
}

export function runGit(args: readonly string[], call: GitCall): Promise<GitOutcome> {
  return new Promise((resolve, reject) => {
    const child = startGit(args, call);
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    child.stdout.on('data', (chunk: Buffer) => stdout.push(chunk));
    child.stderr.on('data', (chunk: Buffer) => stderr.push(chunk));
    child.on('error', (error) => {
      const missing = codeOf(error) === 'ENOENT';
      reject(missing ? new InputError('git was not found. Install it and put it on PATH.') : error);
    });
    child.on('close', (code) => {
      resolve({
        code: code ?? 1,
        stdout: Buffer.concat(stdout),
        stderr: Buffer.concat(stderr).toString(),
      });
    });
    child.stdin.end(call.input);
  });
}
