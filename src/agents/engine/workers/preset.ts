import type * as z from 'zod';
import type { Environment } from '../../../system/environment.js';
import { parseJsonObject } from '../../../text/json.js';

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

/** The lines of `text` that are JSON of the given shape. */
export function jsonLines<Shape>(text: string, schema: z.ZodType<Shape>): Shape[] {
  return text.split('\n').flatMap((line) => schema.safeParse(parseJsonObject(line)).data ?? []);
}

/** The last JSON object that starts a line: models wrap theirs in prose and code fences. */
export function lastJsonObject(text: string): unknown {
  const tries = 20;
  const starts = [...text.matchAll(/^\{/gm)].slice(-tries).reverse();
  const ends = [...text.matchAll(/\}[ \t\r]*$/gm)].slice(-tries).reverse();
  for (const start of starts) {
    for (const end of ends) {
      const value = parseJsonObject(text.slice(start.index, end.index + 1));
      if (value !== undefined) return value;
    }
  }
  return undefined;
}
