import { parse } from 'yaml';
import * as z from 'zod';
import { memoize } from '../collections.js';
import { allowanceSettings, type WavesSettings } from '../config/sections/waves.js';
import { causeOf, InputError } from '../errors.js';
import type { Spend } from '../agents/engine/run/spend.js';
import { parseWith } from '../agents/plan/item.js';
import type { Environment } from '../system/environment.js';
import { matchesRepository } from '../text/globs.js';
import { list } from '../text/phrases.js';

const variable = 'SOUNDING_WAVES_AGENTS';

const agentSchema = z.strictObject({
  preset: z.string().optional(),
  command: z.string().optional(),
  model: z.string().optional(),
  variables: z.array(z.string()).optional(),
  /** `owner/name`, with `*` for any part. */
  repositories: z.array(z.string().regex(/^[\w.*-]+\/[\w.*-]+$/, 'expected owner/name')).min(1),
  maxThreads: z.int().min(1).default(4),
  allowance: allowanceSettings.prefault({}),
});

export type OperatorAgent = z.output<typeof agentSchema> & { name: string };

const parseAgents = memoize((text: string): OperatorAgent[] => {
  let value: unknown;
  try {
    value = parse(text) ?? {};
  } catch (error) {
    throw new InputError(`${variable} is not valid YAML or JSON: ${causeOf(error)}`);
  }
  const agents = parseWith(z.record(z.string(), agentSchema), value, variable);
  return Object.entries(agents).map(([name, agent]) => ({ ...agent, name }));
});

/** The agents that exist. Only the operator's environment says so, never a repository. */
export function operatorAgents(env: Environment): OperatorAgent[] {
  return parseAgents(env[variable] ?? '');
}

export function agentsFor(env: Environment, repository: string): OperatorAgent[] {
  return operatorAgents(env).filter(({ repositories }) =>
    matchesRepository(repository, repositories),
  );
}

/** The agent that the settings name, or else the first that the repository may use. */
export function chooseAgent(allowed: readonly OperatorAgent[], wanted?: string): OperatorAgent {
  const agent = allowed.find(({ name }) => wanted === undefined || name === wanted);
  if (agent) return agent;
  const names = allowed.map(({ name }) => name);
  throw new InputError(
    `This repository may not use the agent "${wanted}". Set waves.agent to ${list(names, Infinity, 'or')}.`,
  );
}

/** A repository can ask for less than the operator allows, never for more. */
export function withinLimits(settings: WavesSettings, agent: OperatorAgent): WavesSettings {
  return {
    ...settings,
    maxThreads: Math.min(settings.maxThreads, agent.maxThreads),
    allowance: {
      fiveHour: lesser(settings.allowance.fiveHour, agent.allowance.fiveHour),
      weekly: lesser(settings.allowance.weekly, agent.allowance.weekly),
    },
  };
}

function lesser(first: Spend = {}, second: Spend = {}): Spend {
  const least = { ...first };
  for (const measure of ['runs', 'tokens', 'costUsd'] as const) {
    const limit = second[measure];
    if (limit !== undefined) least[measure] = Math.min(limit, first[measure] ?? limit);
  }
  return least;
}
