import {
  closeSync,
  constants,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { codeOf, messageOf } from '../../../errors.js';
import type { Environment } from '../../../system/environment.js';
import { describeEnding, type ProcessOutcome } from '../../../system/run-process.js';
import { createScratch, removeScratch } from '../../../system/scratch.js';
import { decodeText } from '../../../text/decode.js';
import { isRecord } from '../../../text/json.js';
import { runConfined, withVisibility, type Sandbox } from '../sandbox/sandbox.js';
import { maskAgentSecrets, type Agent } from './agent.js';
import { lastJsonObject, type Usage } from './preset.js';

export interface WorkerRequest {
  agent: Agent;
  sandbox: Sandbox;
  /** Says what the result holds. How to hand it over is added here, as it depends on the agent. */
  prompt: string;
  cwd: string;
  /** `write` lets it change `cwd`; `own` also says that nothing else works there. */
  access: 'read' | 'write' | 'own';
  /** Such as `SOUNDING_ROLE` and `SOUNDING_UNIT_ID`. `SOUNDING_RESULT_FILE` is added. */
  env?: Environment;
  timeoutMs: number;
  signal?: AbortSignal;
  /** Its home in the sandbox. The caller removes the folder around it, and with it the result file. */
  home?: string;
}

export interface WorkerProblem {
  kind: 'timed-out' | 'aborted' | 'unavailable' | 'no-result';
  /** Completes "The worker …". */
  message: string;
}

export interface WorkerRun {
  /** The JSON object that it reported. Present exactly when `problem` is not. */
  result?: Record<string, unknown>;
  problem?: WorkerProblem;
  usage: Usage;
  /** The end of what it printed, without the agent's keys. */
  output: string;
}

type Reported = Pick<WorkerRun, 'result' | 'problem'>;

const resultBytes = 1024 * 1024;
const amount = z.number().nonnegative().optional();
const selfReport = z.object({ usage: z.object({ tokens: amount, cost_usd: amount }) });

/** Starts one agent with the prompt on stdin and collects the one JSON object that it reports. */
export async function runWorker(request: WorkerRequest): Promise<WorkerRun> {
  const { agent } = request;
  // Beside its home, never in it: an earlier worker could have laid a link there.
  const exchange = await createScratch('sounding-worker-', request.home && dirname(request.home));
  try {
    const resultFile = join(exchange, 'result.json');
    const outcome = await launch(request, exchange, resultFile);
    const { answer, usage, error } = agent.preset?.read(outcome.stdout, outcome.stderr) ?? {};
    const reported = readResult(agent, resultFile, answer);
    const problem = problemOf(outcome, error && maskAgentSecrets(agent, error));
    const own = selfReport.safeParse(reported.result).data?.usage;
    return {
      ...(problem ? { problem } : reported),
      usage: usage ?? { tokens: own?.tokens, costUsd: own?.cost_usd },
      output: maskAgentSecrets(agent, outcome.output),
    };
  } finally {
    if (!request.home) await removeScratch(exchange);
  }
}

function launch(
  request: WorkerRequest,
  exchange: string,
  resultFile: string,
): Promise<ProcessOutcome> {
  const { agent, sandbox, cwd, access, timeoutMs, signal, home = exchange } = request;
  const handOver = agent.preset
    ? 'End your last message with the result: one JSON object, starting on a line of its own.'
    : `Write the result, one JSON object, to the file named by SOUNDING_RESULT_FILE (${resultFile}).`;
  const input = `${request.prompt.trimEnd()}\n\n${handOver}\n`;
  const sandboxed = sandbox.bubblewrap !== undefined;
  const preset = agent.preset?.launch({ ...agent, folder: exchange, prompt: input, sandboxed });
  for (const [path, content] of Object.entries(preset?.files ?? {})) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }

  return runConfined(withVisibility(sandbox, { programs: agent.programs, readable: [cwd] }), {
    command: preset ? [agent.command, ...preset.args] : agent.command,
    env: { ...agent.env, ...preset?.env, ...request.env, SOUNDING_RESULT_FILE: resultFile },
    writable: access === 'read' ? [exchange] : [exchange, cwd],
    ownsFolder: access === 'own',
    network: true,
    ...{ cwd, home, input, timeoutMs, signal },
  });
}

function problemOf(outcome: ProcessOutcome, error?: string): WorkerProblem | undefined {
  const message = describeEnding(outcome);
  const { ending, code } = outcome;
  if (ending === 'timed-out' || ending === 'aborted') return { kind: ending, message };
  if (error) return { kind: 'unavailable', message: `reported an error: ${error}` };
  if (code === 126 || code === 127 || outcome.stderr.startsWith('bwrap: ')) {
    return { kind: 'unavailable', message: `could not be started (it ${message})` };
  }
  return outcome.ok ? undefined : { kind: 'no-result', message };
}

function noResult(message: string): Reported {
  return { problem: { kind: 'no-result', message } };
}

function readResult(agent: Agent, file: string, answer: string | undefined): Reported {
  try {
    const text = readUntrusted(file)?.trim();
    const value: unknown = text
      ? JSON.parse(maskAgentSecrets(agent, text))
      : lastJsonObject(maskAgentSecrets(agent, answer ?? ''));
    if (value === undefined) return noResult('ended without reporting a result');
    return isRecord(value) ? { result: value } : noResult('reported JSON that is not an object');
  } catch (error) {
    return noResult(`left a result that is not one JSON object: ${messageOf(error)}`);
  }
}

/** The worker may have put a link to a host file, or a pipe, in the result's place. */
function readUntrusted(file: string): string | undefined {
  let descriptor: number;
  try {
    descriptor = openSync(file, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw new Error('it is not a readable, regular file', { cause: error });
  }
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error('it is not a regular file');
    if (stats.size > resultBytes) throw new Error('it is larger than 1 MB');
    return decodeText(readFileSync(descriptor));
  } finally {
    closeSync(descriptor);
  }
}
