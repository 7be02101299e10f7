import { startTimeLimit, type TimeLimit } from '../src/agents/issues/time-limit.js';
import type { Inputs } from './inputs.js';

/** Of an installation token's hour, the rest is for the steps before this one and for saving. */
const tokenMinutes = 50;

export function timeLimitOf(inputs: Inputs): TimeLimit | undefined {
  const asked = inputs['time-limit'];
  if (lastsAnHour(inputs) && (asked ?? Infinity) > tokenMinutes) {
    const advice =
      "An App's token lasts an hour: give `app-id` and `app-key` in place of `github-token`, so that it is renewed.";
    return startTimeLimit(tokenMinutes, advice);
  }
  if (asked === undefined) return undefined;
  return startTimeLimit(asked, "Split the issue, or raise `time-limit` and the job's timeout.");
}

/** The workflow's own token looks like any installation's, but lasts as long as the job. */
function lastsAnHour(inputs: Inputs): boolean {
  const token = inputs['github-token'] ?? '';
  return !inputs['app-id'] && token.startsWith('ghs_') && token !== inputs['workflow-token'];
}
