import * as z from 'zod';
import { mergeGroupJob } from '../jobs/merge-group.js';
import { commitId, defineEvent, repositoryEvent, targetOf } from './event-handler.js';

export const mergeGroupFormed = defineEvent({
  on: ['merge_group.checks_requested'],
  payload: repositoryEvent.extend({
    merge_group: z.object({
      head_sha: commitId,
      base_sha: commitId,
      base_ref: z.string(),
    }),
  }),
  effects({ merge_group: group, ...event }) {
    const job = mergeGroupJob.job(targetOf(event), {
      headCommit: group.head_sha,
      baseCommit: group.base_sha,
      baseRef: group.base_ref,
    });
    return [{ job }];
  },
});
