import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { codeOf, InputError } from '../errors.js';
import type { Environment } from '../system/environment.js';

export interface GitCall {
  input?: string | Buffer;
  /** Added to the environment; `undefined` removes a variable. */
  env?: Environment;
  cwd?: string;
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

/** The standard output of a command that had to succeed. */
export function outputOf(args: readonly string[], outcome: GitOutcome): Buffer {
  if (outcome.code !== 0) throw new GitError(args, outcome);
  return outcome.stdout;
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

/** Git takes an empty `https_proxy` for "no proxy", where curl goes on to `HTTPS_PROXY` and `all_proxy`. */
function isEmptyProxy([name, value]: [string, string | undefined]): boolean {
  return value === '' && /^(https?|all|no)_proxy$/i.test(name);
}

/** Numbers the settings in `added` after those that the user passes the same way, so both count. */
function afterInherited(added: Environment): Environment {
  const inherited = Number(process.env.GIT_CONFIG_COUNT);
  if (!inherited || !added.GIT_CONFIG_COUNT) return added;
  const renumbered = Object.entries(added).map(([name, value]) => [
    name.replace(/(?<=^GIT_CONFIG_(KEY|VALUE)_)\d+$/, (index) => `${inherited + Number(index)}`),
    value,
  ]);
  return {
    ...(Object.fromEntries(renumbered) as Environment),
    GIT_CONFIG_COUNT: `${inherited + Number(added.GIT_CONFIG_COUNT)}`,
  };
}

function environmentFor({ env = {} }: GitCall): Environment {
  const inherited = Object.entries(process.env).filter((entry) => !isEmptyProxy(entry));
  return { ...Object.fromEntries(inherited), ...fixedEnvironment, ...afterInherited(env) };
}

export function startGit(args: readonly string[], call: GitCall): ChildProcessWithoutNullStreams {
  const child = spawn('git', [...fixedSettings.flatMap((setting) => ['-c', setting]), ...args], {
    cwd: call.cwd,
    env: environmentFor(call),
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

/** Makes the empty `folder` a bare repository with no hooks. */
export async function initBare(folder: string): Promise<void> {
  const args = ['init', '--quiet', '--bare', '--template=', '--initial-branch=main'];
  outputOf(args, await runGit(args, { cwd: folder }));
}
