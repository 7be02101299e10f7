import { relative, resolve } from 'node:path';
import type { Command } from 'commander';
import { planPatches, type PatchPlan } from '../../jobs/git/patch.js';
import { withChange } from '../../jobs/change/open-change.js';
import { writePatches } from '../../git-tools/patch/destination.js';
import { count } from '../../text/phrases.js';
import { cacheOf, withCacheOptions, type CacheFlags } from '../cache-options.js';
import {
  printRedacted,
  renderForTerminal,
  showBeforeAsking,
  unlessInterrupted,
  type FormatFlags,
} from '../git/present.js';
import { formatOption, repoOf, wholeNumber } from '../options.js';
import type { Terminal } from '../terminal.js';

interface Flags extends FormatFlags, CacheFlags {
  check?: string;
  output?: string;
  split?: boolean;
  formatPatch?: boolean;
  allowSecrets?: boolean;
  timeout?: number;
  yes?: boolean;
  dryRun?: boolean;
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
    .action((flags: Flags, command: Command) => run(terminal, repoOf(command, terminal), flags));
}

async function run(terminal: Terminal, repo: string, flags: Flags): Promise<void> {
  const { progress, env } = terminal;
  const request = {
    check: flags.check,
    output: flags.output && resolve(terminal.cwd, flags.output),
    split: flags.split,
    mail: flags.formatPatch,
    allowSecrets: flags.allowSecrets,
    timeoutMs: flags.timeout && flags.timeout * 1000,
    cache: cacheOf(flags, terminal),
    env,
    progress,
  };
  const plan = await unlessInterrupted(terminal, (signal) =>
    withChange({ repo, staged: true, progress }, (opened) =>
      planPatches(opened, { ...request, signal }),
    ),
  );
  if (!plan) return;

  const patches = plan.patches.map(({ bytes, ...patch }) => ({ ...patch, size: bytes.length }));
  const shown = patches.map((patch) => ({ ...patch, path: nearby(terminal, patch.path) }));
  showBeforeAsking(
    terminal,
    flags,
    renderForTerminal(terminal, 'patch', { ...plan, patches: shown }),
  );

  const written = await agreed(terminal, flags, plan);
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
async function agreed(terminal: Terminal, flags: Flags, { patches }: PatchPlan): Promise<boolean> {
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
