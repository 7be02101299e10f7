import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { InputError } from '../errors.js';
import { presetNames, resolveAgent } from '../agents/engine/workers/agent.js';
import { openSandbox, sandboxModes, type SandboxMode } from '../agents/engine/sandbox/sandbox.js';
import type { Terminal } from './terminal.js';

export interface AgentOptions {
  agent?: string;
  agentCommand?: string;
  agentEnv?: string[];
  model?: string;
  sandbox: SandboxMode;
  sandboxRead?: string[];
}

export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function addAgentOptions(command: Command): Command {
  return command
    .option('--agent-command <command>', 'the shell command that starts a worker')
    .addOption(new Option('--agent <preset>', 'a known agent instead').choices(presetNames))
    .option('--model <name>', 'the model that the agent should use')
    .option('--agent-env <name>', 'pass this variable on to workers (repeatable)', repeatable)
    .addOption(
      new Option('--sandbox <mode>', 'confine workers with bubblewrap, or not at all')
        .choices(sandboxModes)
        .default('auto'),
    )
    .option('--sandbox-read <path>', 'show this path in the sandbox (repeatable)', repeatable);
}

export function hiringOf(options: AgentOptions, { env, cwd }: Terminal) {
  const { agent: preset, agentCommand: command, agentEnv: variables, model, sandbox } = options;
  const readable = (options.sandboxRead ?? []).map((path) => resolve(cwd, path));

  return { preset, command, variables, model, sandbox, readable, env, cwd };
}

/** `hidden` names places that workers must not see, such as the repository's git folder. */
export async function openAgent(options: AgentOptions, terminal: Terminal, hidden?: string[]) {
  const { sandbox, readable, env, cwd, ...choice } = hiringOf(options, terminal);
  const agent = resolveAgent(choice, env, cwd);
  const missing = readable.find((path) => !existsSync(path));
  if (missing) throw new InputError(`--sandbox-read names ${missing}, which does not exist.`);
  return { agent, sandbox: await openSandbox(sandbox, env, { readable, hidden }) };
}
