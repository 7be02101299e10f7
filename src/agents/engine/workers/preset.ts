import type { Environment } from '../../../system/environment.js';

export interface Usage {
  tokens?: number;
  costUsd?: number;
}

export interface Launch {
  /** An empty folder that lasts as long as the run. */
  folder: string;
  prompt: string;
  model?: string;
  /** Inside Sounding's sandbox an agent's own one is not needed, and often cannot start. */
  sandboxed: boolean;
  /** The host's values for the preset's `variables`. */
  env: Environment;
}

export interface AgentOutput {
  /** The agent's last message. */
  answer?: string;
  usage?: Usage;
  /** A failure that the agent reported, whatever its exit code. */
  error?: string;
}

export interface CommandLine {
  args: string[];
  env?: Environment;
  /** Written first, by absolute path. */
  files?: Record<string, string>;
}

/** How to drive one agent's command line without a terminal. */
export interface Preset {
  /** Also the name of its program. */
  name: string;
  install: string;
  /** Its keys and settings, passed on from the host's environment. */
  variables: readonly string[];
  launch(launch: Launch): CommandLine;
  read(stdout: string, stderr: string): AgentOutput;
}

export function modelArguments(model: string | undefined): string[] {
  return model ? ['--model', model] : [];
}
