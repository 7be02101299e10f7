import { spawn } from 'node:child_process';
import type { Environment } from './environment.js';
import { endGroup, endTree, guardGroup, startGuardian } from './process-tree.js';

export interface ProcessRequest {
  /** A line for the shell, or a program and its arguments. */
  command: string | readonly string[];
  cwd: string;
  /** The whole environment: nothing is inherited. */
  env: Environment;
  input?: string | Buffer;
  timeoutMs?: number;
  signal?: AbortSignal;
  /** How much of each stream to keep, from its end. */
  outputBytes?: number;
  /** Nothing else works in `cwd`, so a daemon found there after a time-out is the command's. */
  ownsFolder?: boolean;
}

export interface ProcessOutcome {
  ending: 'exited' | 'killed' | 'timed-out' | 'aborted';
  /** Absent unless it exited. As in a shell, 127 is a program that could not be started. */
  code?: number;
  signal?: string;
  /** It exited with 0. */
  ok: boolean;
  stdout: string;
  stderr: string;
  /** Both streams, in the order they arrived. */
  output: string;
  truncated: boolean;
  durationMs: number;
}

const defaultOutputBytes = 1024 * 1024;
/** A daemon may hold the pipes open for ever, so they get this long to drain after the exit. */
const drainMs = 500;
/** Node fires a longer timer at once. */
const longestTimerMs = 2 ** 31 - 1;

class Tail {
  truncated = false;
  #chunks: Buffer[] = [];
  #size = 0;

  constructor(private readonly most: number) {}

  add(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#size += chunk.length;
    this.truncated ||= this.#size > this.most;
    if (this.#size < 2 * this.most) return;
    this.#chunks = [this.#kept()];
    this.#size = this.most;
  }

  text(): string {
    return this.#kept().toString();
  }

  #kept(): Buffer {
    return Buffer.concat(this.#chunks).subarray(-this.most);
  }
}

/** Resolves however the command ends, and leaves nothing of its process group running. */
export function runProcess(request: ProcessRequest): Promise<ProcessOutcome> {
  const { command, cwd, env, signal, timeoutMs, outputBytes = defaultOutputBytes } = request;
  const started = Date.now();
  const stdout = new Tail(outputBytes);
  const stderr = new Tail(outputBytes);
  const output = new Tail(outputBytes);

  function outcome(end: Pick<ProcessOutcome, 'ending' | 'code' | 'signal'>): ProcessOutcome {
    return {
      ...end,
      ok: end.code === 0,
      stdout: stdout.text(),
      stderr: stderr.text(),
      output: output.text(),
      truncated: output.truncated,
      durationMs: Date.now() - started,
    };
  }

  function record(stream: Tail, chunk: Buffer): void {
    stream.add(chunk);
    output.add(chunk);
  }

  if (signal?.aborted) return Promise.resolve(outcome({ ending: 'aborted' }));

  startGuardian();
  return new Promise((resolve) => {
    const shell = typeof command === 'string';
    const [program = '', ...args] = shell ? [command] : command;
    const child = spawn(program, args, { cwd, env, shell, detached: process.platform !== 'win32' });
    child.on('error', (error) => {
      record(stderr, Buffer.from(`${program} could not be started: ${error.message}\n`));
      resolve(outcome({ ending: 'exited', code: 127 }));
    });
    if (child.pid === undefined) return;
    const leader = child.pid;
    const standDown = guardGroup(leader);

    let interruption: 'timed-out' | 'aborted' | undefined;
    function interrupt(reason: typeof interruption): void {
      interruption ??= reason;
      endTree(leader, request.ownsFolder ? cwd : undefined);
    }
    function abort(): void {
      interrupt('aborted');
    }
    signal?.addEventListener('abort', abort);
    let timer =
      timeoutMs === undefined
        ? undefined
        : setTimeout(interrupt, Math.min(timeoutMs, longestTimerMs), 'timed-out');

    child.stdout.on('data', (chunk: Buffer) => record(stdout, chunk));
    child.stderr.on('data', (chunk: Buffer) => record(stderr, chunk));
    // A command need not read its input.
    child.stdin.on('error', () => undefined).end(request.input);

    child.on('exit', () => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      endGroup(leader);
      standDown();
      timer = setTimeout(() => {
        if (request.ownsFolder) endTree(leader, cwd);
        child.stdout.destroy();
        child.stderr.destroy();
      }, drainMs);
    });
    child.on('close', (code, killedBy) => {
      clearTimeout(timer);
      if (interruption) resolve(outcome({ ending: interruption }));
      else if (code === null) resolve(outcome({ ending: 'killed', signal: killedBy ?? undefined }));
      else resolve(outcome({ ending: 'exited', code }));
    });
  });
}

/** Completes a sentence that begins with the command: "exited with code 2". */
export function describeEnding({ ending, code, signal, durationMs }: ProcessOutcome): string {
  if (ending === 'timed-out') return `timed out after ${Math.round(durationMs / 1000)} s`;
  if (ending === 'aborted') return 'was stopped';
  return ending === 'killed' ? `was killed by ${signal}` : `exited with code ${code}`;
}
