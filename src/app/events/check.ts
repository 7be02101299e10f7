import * as z from 'zod';
import { rerunJob } from '../jobs/rerun.js';
import { commitId, defineEvent, identified, repositoryEvent, targetOf } from './event-handler.js';

const check = z.object({ head_sha: commitId, app: identified.nullish() }).optional();

export const checkRerequested = defineEvent({
  on: ['check_run.rerequested', 'check_suite.rerequested'],
  payload: repositoryEvent.extend({ check_run: check, check_suite: check }),
  effects(payload, { appId }) {
    const asked = payload.check_run ?? payload.check_suite;
    if (!asked || (asked.app && asked.app.id !== appId)) return [];
    return [{ job: rerunJob.job(targetOf(payload), { head: asked.head_sha }) }];
  },
});
