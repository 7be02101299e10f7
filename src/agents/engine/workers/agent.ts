import { unique } from '../../../collections.js';
import { InputError } from '../../../errors.js';
import type { Environment } from '../../../system/environment.js';
import { findProgram } from '../../../system/find-program.js';
import { list } from '../../../text/phrases.js';
import { pickVariables } from '../sandbox/environment.js';
import { aider } from './aider.js';
import { claude } from './claude.js';
import { codex } from './codex.js';
import { gemini } from './gemini.js';
import { opencode } from './opencode.js';
import type { Preset } from './preset.js';
import { anchorPrograms, namedPrograms } from './shell-line.js';

export const presets: readonly Preset[] = [codex, claude, gemini, opencode, aider];
export const presetNames = presets.map(({ name }) => name);

export interface AgentChoice {
  preset?: string;
  /** A line for the shell. */
  command?: string;
  model?: string;
  /** More variables to pass on from the host, by name. */
  variables?: readonly string[];
}

export interface Agent {
  /** The shell line, or the path of the preset's program. */
  command: string;
  preset?: Preset;
  model?: string;
  /** What the agent gets beyond the allow-list: its keys and settings. */
  env: Environment;
  /** What the sandbox must show for it to start. */
  programs: readonly string[];
}

/** A command may wrap any of the agents, so it gets the keys of all. */
const commandVariables = unique([
  ...['SOUNDING_MODEL', 'SOUNDING_MODEL_KEY', 'SOUNDING_MODEL_URL'],
  ...presets.flatMap(({ variables }) => variables),
]);

const gitHubCredential =
  /^((GITHUB|GH)_(\w+_)?(TOKEN|PAT)|ACTIONS_\w*TOKEN|INPUT_.*|PRIVATE_KEY|WEBHOOK_SECRET)$/i;

/** The host's variables that the user named. GitHub credentials are refused. */
export function requestedVariables(host: Environment, names: readonly string[] = []): Environment {
  for (const name of names) {
    if (gitHubCredential.test(name)) {
      throw new InputError(
        `${name} is never passed on: agents and proofs get no GitHub credential.`,
      );
    }
    if (!/^\w+$/.test(name)) {
      throw new InputError('Name a variable to pass on without its value, and export it first.');
    }
  }
  return pickVariables(host, names);
}

/** `cwd` is the folder from which the command's relative script paths are meant. */
export function resolveAgent(choice: AgentChoice, host: Environment, cwd: string): Agent {
  const { command, model } = choice;
  const requested = requestedVariables(host, choice.variables);
  const names = list(presetNames, Infinity, 'or');
  if (Boolean(command?.trim()) === Boolean(choice.preset)) {
    throw new InputError(`Name one agent: either --agent-command CMD, or --agent with ${names}.`);
  }
  if (command?.trim()) {
    const programs = namedPrograms(command, cwd, host);
    return {
      command: anchorPrograms(command, programs),
      env: {
        ...pickVariables(host, commandVariables),
        ...(model && { SOUNDING_MODEL: model }),
        ...requested,
      },
      programs: programs.map(({ path }) => path),
    };
  }

  const preset = presets.find(({ name }) => name === choice.preset);
  if (!preset) throw new InputError(`There is no agent "${choice.preset}". Choose ${names}.`);
  const program = findProgram(preset.name, host);
  if (!program) {
    throw new InputError(`${preset.name} is not on PATH. Install it with: ${preset.install}`);
  }
  const env = { ...pickVariables(host, preset.variables), ...requested };
  return { command: program, preset, model, env, programs: [program] };
}

/** The values that must appear in no diff, log or report. */
export function agentSecrets({ env }: Agent): string[] {
  return Object.entries(env).flatMap(([name, value = '']) =>
    /KEY|TOKEN|SECRET|PASS|CREDENTIAL/i.test(name) && value.length >= 8 ? [value] : [],
  );
}

export function maskAgentSecrets(agent: Agent, text: string): string {
  return agentSecrets(agent).reduce((rest, secret) => rest.replaceAll(secret, '[redacted]'), text);
}
