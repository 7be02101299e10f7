import * as z from 'zod';
import type { Environment } from '../../system/environment.js';
import type { JobTarget } from '../jobs/job-kind.js';
import type { Removal } from '../store/removals.js';
import type { StoredJob } from '../store/stored-job.js';

/** With `settle`, a job waits briefly for more deliveries of its kind. */
export type Effect = { job: StoredJob; settle?: boolean } | { removal: Removal };

export interface EventContext {
  appId: number;
  env: Environment;
}

/** Decides what a delivery means. It runs before the delivery is answered, so it waits for nothing. */
export interface EventHandler {
  /** As `event.action`. */
  on: readonly string[];
  effects: (payload: unknown, context: EventContext) => Effect[];
}

export function defineEvent<Payload>(handler: {
  on: readonly string[];
  payload: z.ZodType<Payload>;
  effects: (payload: Payload, context: EventContext) => Effect[];
}): EventHandler {
  return {
    on: handler.on,
    effects: (payload, context) => handler.effects(handler.payload.parse(payload), context),
  };
}

export const identified = z.object({ id: z.int().positive() });

/** What every event about one repository carries. */
export const repositoryEvent = z.object({
  action: z.string(),
  installation: identified,
  repository: identified.extend({ full_name: z.string() }),
});

export function targetOf({ installation, repository }: z.infer<typeof repositoryEvent>): JobTarget {
  return {
    installation: installation.id,
    repository: { id: repository.id, name: repository.full_name },
  };
}
