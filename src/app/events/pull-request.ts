import * as z from 'zod';
import { reviewJob } from '../jobs/review.js';
import { defineEvent, repositoryEvent, targetOf } from './event-handler.js';

export const pullRequestChanged = defineEvent({
  on: [
    'pull_request.opened',
    'pull_request.reopened',
    'pull_request.synchronize',
    'pull_request.ready_for_review',
    'pull_request.edited',
  ],
  payload: repositoryEvent.extend({
    pull_request: z.object({ number: z.int() }),
    changes: z
      .object({
        base: z.unknown().optional(),
        body: z.unknown().optional(),
        title: z.unknown().optional(),
      })
      .nullish(),
  }),
  effects(payload) {
    const { action, changes, pull_request: pull } = payload;
    if (action === 'edited' && !changes?.base && !changes?.body && !changes?.title) return [];
    const job = reviewJob.job(targetOf(payload), { number: pull.number });
    return [{ job, settle: action === 'synchronize' || action === 'edited' }];
  },
});
