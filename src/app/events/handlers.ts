import { checkRerequested } from './check.js';
import { commentCreated } from './comment.js';
import type { Effect, EventContext, EventHandler } from './event-handler.js';
import { repositoriesRemoved, repositoryWithdrawn, uninstalled } from './installation.js';
import { mergeGroupFormed } from './merge-group.js';
import { pullRequestChanged } from './pull-request.js';
import { wavesAffected } from './waves.js';

export const eventHandlers: readonly EventHandler[] = [
  pullRequestChanged,
  commentCreated,
  checkRerequested,
  mergeGroupFormed,
  wavesAffected,
  uninstalled,
  repositoriesRemoved,
  repositoryWithdrawn,
];

export function handlersOf(event: string, action: unknown): EventHandler[] {
  return eventHandlers.filter((handler) => handler.on.includes(`${event}.${String(action)}`));
}

/** Throws a `ZodError` when the payload lacks something that a handler needs. */
export function effectsOf(event: string, payload: object, context: EventContext): Effect[] {
  const handlers = handlersOf(event, 'action' in payload ? payload.action : undefined);
  return handlers.flatMap((handler) => handler.effects(payload, context));
}
