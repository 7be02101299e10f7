import * as z from 'zod';
import { isOrder } from '../../jobs/commands/waves-orders.js';
import { isReadyLabel, isWavesLabel } from '../../agents/issues/labels.js';
import { agentsFor } from '../agents.js';
import { wavesJob } from '../jobs/waves.js';
import { defineEvent, repositoryEvent, targetOf } from './event-handler.js';

const label = z.object({ name: z.string() });

const payload = repositoryEvent.extend({
  label: label.nullish(),
  issue: z.object({ labels: z.array(label).default([]) }).optional(),
  comment: z.object({ body: z.string().nullish() }).optional(),
});

/** Sounding's own moves from one label to the next are among the events that change nothing. */
function mayChangeThePlan(event: z.infer<typeof payload>): boolean {
  const labelled = event.issue?.labels.some(({ name }) => isWavesLabel(name)) ?? false;
  switch (event.action) {
    case 'labeled':
      return isReadyLabel(event.label?.name);
    case 'unlabeled':
      return isWavesLabel(event.label?.name) && !labelled;
    case 'edited':
      return labelled;
    case 'created':
      return labelled && isOrder(event.comment?.body ?? '');
    default:
      // Whatever was closed may have been a dependency, or have held a scope.
      return true;
  }
}

export const wavesAffected = defineEvent({
  on: [
    'issues.labeled',
    'issues.unlabeled',
    'issues.edited',
    'issues.closed',
    'issue_comment.created',
    'pull_request.closed',
  ],
  payload,
  effects(event, { env }) {
    const covered = agentsFor(env, event.repository.full_name).length > 0;
    return covered && mayChangeThePlan(event) ? [{ job: wavesJob.job(targetOf(event), {}) }] : [];
  },
});
