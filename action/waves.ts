import type { ActionResult, ActionRun } from './mode.js';

export function runWavesMode({ job }: ActionRun): Promise<ActionResult> {
  job.log?.('Waves are off until an agent is configured.');
  return Promise.resolve({});
}
