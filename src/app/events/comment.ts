import * as z from 'zod';
import { isCommand } from '../../jobs/commands/parse.js';
import { commandJob } from '../jobs/command.js';
import { defineEvent, repositoryEvent, targetOf } from './event-handler.js';

export const commentCreated = defineEvent({
  on: ['issue_comment.created'],
  payload: repositoryEvent.extend({
    issue: z.object({ number: z.int(), pull_request: z.unknown().optional() }),
    comment: z.object({
      id: z.number(),
      body: z.string().nullish(),
      user: z.object({ login: z.string(), type: z.string().optional() }).nullish(),
    }),
  }),
  effects({ issue, comment: { id, body, user }, ...event }) {
    if (!body || !user || user.type === 'Bot' || !isCommand(body)) return [];
    const job = commandJob.job(targetOf(event), {
      number: issue.number,
      isPull: Boolean(issue.pull_request),
      commentId: id,
      author: user.login,
      // PostgreSQL's JSON can hold neither a null character nor half of a surrogate pair.
      body: body.replace(/[\0\p{Surrogate}]/gu, '\uFFFD'),
    });
    return [{ job }];
  },
});
