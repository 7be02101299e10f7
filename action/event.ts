import type * as z from 'zod';
import { InputError } from '../src/errors.js';
import type { ActionRun } from './mode.js';

export function parseEvent<Payload>(
  schema: z.ZodType<Payload>,
  event: ActionRun['event'],
): Payload {
  const result = schema.safeParse(event.payload);
  if (result.success) return result.data;
  const field = result.error.issues[0]?.path.join('.');
  throw new InputError(
    `This ${event.eventName} event has no usable "${field}". Check that \`mode\` suits the workflow's trigger.`,
  );
}
