import type { Command } from 'commander';
import { parsePullReference, type TargetRequest } from '../change/target.js';
import { withChange, type OpenChange } from '../jobs/change/open-change.js';
import type { ReportOptions } from '../report/assemble.js';
import { readingOptions, type CacheFlags } from './cache-options.js';
import type { Call } from './options.js';

export interface TargetFlags extends CacheFlags {
  base?: string;
  staged?: boolean;
}

export function withTargetOptions(command: Command, help: string): Command {
  return command
    .argument('[target]', help)
    .option('--base <ref>', 'compare with this instead of the default branch')
    .option('--staged', 'read the index instead of the work tree');
}

/** Opens the change that a command names. `use` also gets the options for analysing it. */
export async function withTarget<Result>(
  call: Call<CacheFlags>,
  { target, base, staged, latest }: TargetRequest,
  use: (opened: OpenChange, options: ReportOptions) => Promise<Result>,
): Promise<Result> {
  const { terminal, repo, flags } = call;
  const options = readingOptions(flags, terminal);
  const { context, notes = [], ...source } = (await lookUp(call, target)) ?? {};
  for (const note of notes) terminal.warn(note);
  const request = { repo, target, base, staged, latest, progress: terminal.progress, ...source };
  return withChange(request, (opened) => use(opened, { ...options, pull: context }));
}

/** What GitHub can add when the target is a pull request. Nothing for any other target. */
async function lookUp({ terminal, repo }: Call<unknown>, target = '') {
  if (!parsePullReference(target.trim())) return undefined;
  const { lookUpPull } = await import('../jobs/change/look-up-pull.js');
  return lookUpPull(target, terminal.env, repo);
}
