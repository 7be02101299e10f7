import { resolve } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../errors.js';
import { resolveAgent } from '../../agents/engine/workers/agent.js';
import { writePermissions } from '../../github/app-api.js';
import type { Environment } from '../../system/environment.js';
import { findProgram } from '../../system/find-program.js';
import { startTimeLimit } from '../../agents/issues/time-limit.js';
import { agentsFor, chooseAgent, operatorAgents, withinLimits } from '../agents.js';
import { defineJob } from './job-kind.js';

const jobMinutes = 360;
/** The server ends a worker at its limit, so the run stops this long before. */
const savingMinutes = 10;

export const wavesJob = defineJob({
  name: 'waves',
  lane: 'agents',
  data: z.object({}),
  subject: () => 'waves',
  permissions: writePermissions,
  seconds: jobMinutes * 60,

  async run(_, context) {
    const { env, github, signal } = context;
    const limit = startTimeLimit(jobMinutes - savingMinutes, 'Split the issue.');
    const allowed = agentsFor(env, github.repository);
    if (allowed.length === 0) return context.log('This repository may use no agent');
    const { runWaves } = await import('../../jobs/waves/waves.js');
    const { hireCrew } = await import('../../jobs/waves/crew.js');
    await context.fetch(['HEAD']);

    const cwd = process.cwd();
    // The server's keys, and the mirrors of every other repository.
    const serverPaths = z.array(z.string()).parse(JSON.parse(env.SOUNDING_SERVER_PATHS ?? '[]'));
    const hidden = [...serverPaths, resolve(context.repo, '../../..')];
    const result = await runWaves(context, {
      signal,
      limit,
      hire(settings) {
        const agent = chooseAgent(allowed, settings.agent);
        const hiring = { ...agent, sandbox: 'auto', hidden, env, cwd } as const;
        return hireCrew(hiring, withinLimits(settings, agent));
      },
    });
    for (const line of [...(result?.notes ?? []), ...(result?.refusals ?? [])]) context.log(line);
    signal.throwIfAborted();
  },
});

/** Stops the server at its start when an agent is set up wrongly. */
export function checkAgents(env: Environment): void {
  for (const agent of operatorAgents(env)) {
    resolveAgent(agent, env, process.cwd());
    if (findProgram('bwrap', env)) continue;
    throw new InputError(
      'The App runs agents only in a sandbox. Install bubblewrap (apt-get install bubblewrap), or unset SOUNDING_WAVES_AGENTS.',
    );
  }
}
