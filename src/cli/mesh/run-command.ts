import { InvalidArgumentError, Option, type Command } from 'commander';
import { budgetDefaults } from '../../agents/engine/budget.js';
import { deliveryModes, pipelines, unitDefaults } from '../../agents/engine/run/unit.js';
import { defaultLeaseSeconds } from '../../agents/plan/item.js';
import { defaultPlanPath } from '../../agents/plan/plan-file.js';
import { addAgentOptions, repeatable } from '../agent-options.js';
import type { RunOptions } from './run.js';
import { formatOption, repoOf, wholeNumber } from '../options.js';
import type { Terminal } from '../terminal.js';

function percentage(value: string): number {
  if (/^\d+(\.\d+)?%?$/.test(value)) return Number.parseFloat(value);
  throw new InvalidArgumentError('Give a percentage from 0 to 100.');
}

function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).default(choices[0]);
}

export function registerMeshRun(mesh: Command, terminal: Terminal): void {
  const positive = wholeNumber(1);
  const { maxAttempts, workerSeconds, proofSeconds } = unitDefaults;
  const command = mesh
    .command('run')
    .description('work through a plan with agents, leaving each proven unit on sounding/<id>')
    .option('--file <path>', `the plan (default: ${defaultPlanPath} in the repository)`);
  addAgentOptions(command)
    .option('--base <ref>', 'the commit that units start from', 'HEAD')
    .addOption(choice('--pipeline <mode>', 'call the fixer always, or only when needed', pipelines))
    .option('--max-threads <n>', 'the most units at once', positive, budgetDefaults.maxThreads)
    .option('--max-attempts <n>', 'tries for each unit', positive, maxAttempts)
    .option('--max-runtime-seconds <n>', 'time limit of one worker', positive, workerSeconds)
    .option(
      '--proof-seconds <n>',
      'time limit of the set-up and each proof',
      positive,
      proofSeconds,
    )
    .option(
      '--lease-seconds <n>',
      'how long a claim lasts unrenewed',
      positive,
      defaultLeaseSeconds,
    )
    .option('--setup <command>', 'installs dependencies in each fresh checkout')
    .option('--proof <command>', 'the proof of items that have no validation')
    .option('--proof-network', 'let proofs use the network')
    .option(
      '--proof-env <name>',
      'pass this variable on to set-up and proofs (repeatable)',
      repeatable,
    )
    .option('--protect <pattern>', 'a path that no unit may change (repeatable)', repeatable)
    .addOption(choice('--delivery <mode>', 'a branch or a patch for each unit', deliveryModes))
    .option('--patch-dir <dir>', 'where patches go (default: .git/sounding/mesh/patches)')
    .option('--five-hour-allowance <amount>', 'such as "40 runs", "2m tokens" or "5 usd"')
    .option('--weekly-allowance <amount>', 'the same, for any seven days')
    .option('--remaining-five-hour <percent>', "what is left of the provider's limit", percentage)
    .option('--remaining-weekly <percent>', 'the same, for its weekly limit', percentage)
    .option('--dry-run', 'show the waves and start nothing; needs no agent')
    .addOption(formatOption('text', 'json'))
    .action(async (options: RunOptions) => {
      const { meshRun } = await import('./run.js');
      await meshRun(options, repoOf(command, terminal), terminal);
    });
}
