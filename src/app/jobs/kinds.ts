import { commandJob } from './command.js';
import type { JobKind } from './job-kind.js';
import { mergeGroupJob } from './merge-group.js';
import { rerunJob } from './rerun.js';
import { reviewJob } from './review.js';
import { wavesJob } from './waves.js';

export const jobKinds: readonly JobKind[] = [
  reviewJob,
  commandJob,
  rerunJob,
  mergeGroupJob,
  wavesJob,
];

export function findJobKind(name: string): JobKind | undefined {
  return jobKinds.find((kind) => kind.name === name);
}
