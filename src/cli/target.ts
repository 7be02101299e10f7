import type { Command } from 'commander';
import { withChange, type OpenChange } from '../jobs/change/open-change.js';
import type { ReportOptions } from '../report/assemble.js';
import { cacheOf, type CacheFlags } from './cache-options.js';
import type { Call } from './options.js';
import { pullSource } from './pull-source.js';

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
  { terminal, repo, flags }: Call<CacheFlags>,
  { target, base, staged }: { target?: string; base?: string; staged?: boolean },
  use: (opened: OpenChange, options: ReportOptions) => Promise<Result>,
): Promise<Result> {
  const { progress } = terminal;
  const { context, ...source } = await pullSource(target, repo, terminal);
  return withChange({ repo, target, base, staged, progress, ...source }, (opened) =>
    use(opened, { cache: cacheOf(flags, terminal), pull: context, progress }),
  );
}
