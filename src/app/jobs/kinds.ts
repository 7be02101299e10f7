import { commandJob, mergeGroupJob, rerunJob, reviewJob } from './pulls.js';
import type { JobKind } from './job-kind.js';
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
