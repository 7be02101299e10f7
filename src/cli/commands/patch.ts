import { relative, resolve } from 'node:path';
import type { Command } from 'commander';
import { planPatches, type PatchPlan } from '../../jobs/git/patch.js';
import { writePatches } from '../../git-tools/patch/destination.js';
import { count } from '../../text/phrases.js';
import { withCacheOptions, type CacheFlags } from '../cache-options.js';
import {
  printRedacted,
  renderForTerminal,
  showBeforeAsking,
  unlessInterrupted,
  type ToolFlags,
} from '../git/present.js';
import { actionOf, formatOption, wholeNumber, type Call } from '../options.js';
import { withTarget } from '../target.js';
import type { Terminal } from '../terminal.js';

interface Flags extends ToolFlags, CacheFlags {
  check?: string;
  output?: string;
  split?: boolean;
  formatPatch?: boolean;
  allowSecrets?: boolean;
  timeout?: number;
}

export function register(program: Command, terminal: Terminal): void {
  withCacheOptions(program.command('patch'))
    .description('check the staged change and export it as a patch')
    .option('--check <command>', 'what must pass on the staged content (default: detected)')
    .option(
      '-o, --output <path>',
      'the file to write; with --split, the folder (default: patches/)',
    )
    .option('--split', 'write one patch for each concept, in order')
    .option('--format-patch', 'write mails for `git am`')
    .option('--allow-secrets', 'export even what looks like a secret')
    .option('--timeout <seconds>', 'fail a check that takes longer', wholeNumber(1))
    .option('-y, --yes', 'at a terminal, write without asking')
    .option('--dry-run', 'check and show, and write nothing')
    .addOption(formatOption('text', 'json'))
    .action(actionOf(terminal, run));
}

async function run(call: Call<Flags>): Promise<void> {
  const { terminal, flags } = call;
  const request = {
    ...flags,
    output: flags.output && resolve(terminal.cwd, flags.output),
    timeoutMs: flags.timeout && flags.timeout * 1000,
    env: terminal.env,
  };
  const plan = await unlessInterrupted(terminal, (signal) =>
    withTarget(call, { staged: true }, (opened, options) =>
      planPatches(opened, { ...request, ...options, signal }),
    ),
  );
  if (!plan) return;

  const patches = plan.patches.map(({ bytes, ...patch }) => ({ ...patch, size: bytes.length }));
  const shown = patches.map((patch) => ({ ...patch, path: nearby(terminal, patch.path) }));
  showBeforeAsking(call, renderForTerminal(terminal, 'patch', { ...plan, patches: shown }));

  const written = await agreed(call, plan);
  if (written) await writePatches(plan.patches);
  if (patches.length === 0) terminal.exitCode = 1;
  if (flags.format === 'json') printRedacted(terminal, { ...plan, patches, written });
  terminal.warn(
    written
      ? `Wrote ${count(patches.length, 'patch', 'patches')}.`
      : `Nothing was written${obstacleOf(plan)}.`,
  );
}

/** A new file is this command's output, as standard output is another's, so a script needs no --yes. */
async function agreed({ terminal, flags }: Call<Flags>, { patches }: PatchPlan): Promise<boolean> {
  if (patches.length === 0 || flags.dryRun) return false;
  if (flags.yes || !terminal.streams.stdin.isTTY) return true;
  return terminal.confirm(`Write ${count(patches.length, 'patch', 'patches')}?`);
}

function obstacleOf({ check, patches }: PatchPlan): string {
  if (patches.length > 0) return '';
  if (check.passed === false) return `: the check ${check.ending} on the staged content`;
  return ': the patch would hold a secret. Unstage it, or pass --allow-secrets if it is not one';
}

function nearby(terminal: Terminal, path: string): string {
  const short = relative(terminal.cwd, path);
  return short.startsWith('..') ? path : short;
}
