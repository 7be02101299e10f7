import type { context } from '@actions/github';
import type * as z from 'zod';
import { InputError } from '../src/errors.js';
import type { Annotation } from '../src/github/checks.js';
import type { Job } from '../src/jobs/job.js';
import type { Inputs } from './inputs.js';

/** What each of the Action's modes is given. */
export interface ActionRun {
  job: Job;
  inputs: Inputs;
  /** The event that started the workflow. */
  event: typeof context;
  /** An empty folder, by its real path, that lasts as long as the workflow's job. */
  scratch: string;
}

/** What a mode leaves for the runner. */
export interface ActionResult {
  outputs?: Record<string, string | number | boolean>;
  /** Markdown for the job summary. */
  summary?: string;
  warnings?: string[];
  annotations?: Annotation[];
  /** Fails the step with this message. */
  failure?: string;
}

export function parseEvent<Payload>(schema: z.ZodType<Payload>, event: typeof context): Payload {
  const result = schema.safeParse(event.payload);
  if (result.success) return result.data;
  const field = result.error.issues[0]?.path.join('.');
  throw new InputError(
    `This ${event.eventName} event has no usable "${field}". Check that \`mode\` suits the workflow's trigger.`,
  );
}
