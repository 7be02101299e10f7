import type { WavesSettings } from '../../config/sections/waves.js';
import { resolveAgent, type AgentChoice } from '../../agents/engine/workers/agent.js';
import {
  openSandbox,
  type SandboxMode,
  type Visibility,
} from '../../agents/engine/sandbox/sandbox.js';
import type { Environment } from '../../system/environment.js';

/** Its `settings` are the repository's, within the host's limits. */
export type Crew = NonNullable<Awaited<ReturnType<typeof hireCrew>>>;

export interface Hiring extends AgentChoice, Visibility {
  sandbox: SandboxMode;
  env: Environment;
  /** Where a command's relative script paths start. */
  cwd: string;
}

/** The agent that the host names, or else the preset in the settings. */
export async function hireCrew(hiring: Hiring, settings: WavesSettings) {
  const preset = hiring.preset ?? (hiring.command ? undefined : settings.agent);
  if (!preset && !hiring.command) return undefined;
  const agent = resolveAgent({ ...hiring, preset }, hiring.env, hiring.cwd);
  return { agent, settings, sandbox: await openSandbox(hiring.sandbox, hiring.env, hiring) };
}
