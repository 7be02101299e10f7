import { InvalidArgumentError, type Command } from 'commander';
import { budgetDefaults, clampBudget, waveSizes, type Budget } from '../../agents/engine/budget.js';
import { formatOption, wholeNumber } from '../options.js';
import type { Terminal } from '../terminal.js';

export function parsePercent(typed: string): number {
  if (/^-?(\d+\.?\d*|\.\d+)%?$/.test(typed)) return Number.parseFloat(typed);
  throw new InvalidArgumentError('Give a percentage, such as 40 or 12.5.');
}

function parseUnitCount(typed: string): number {
  const units = wholeNumber()(typed);
  if (units <= 1_000_000) return units;
  throw new InvalidArgumentError('Give at most a million units.');
}

function withBudgetOptions(command: Command): Command {
  const { maxThreads, singleAgentThreshold, linearStartThreshold, scaleoutThreshold } =
    budgetDefaults;
  return command
    .requiredOption('--remaining-five-hour <percent>', 'what is left for 5 hours', parsePercent)
    .requiredOption('--remaining-weekly <percent>', 'what is left for the week', parsePercent)
    .option('--max-threads <n>', 'the most units at once', wholeNumber(), maxThreads)
    .option(
      '--single-agent-threshold <percent>',
      'at or below this, one unit at a time',
      parsePercent,
      singleAgentThreshold,
    )
    .option(
      '--linear-start-threshold <percent>',
      'above this, no clamp',
      parsePercent,
      linearStartThreshold,
    )
    .option(
      '--scaleout-threshold <percent>',
      'above this, more instances are allowed',
      parsePercent,
      scaleoutThreshold,
    );
}

export function registerBudgetCommands(mesh: Command, terminal: Terminal): void {
  withBudgetOptions(mesh.command('budget'))
    .description('work out how many units the remaining budget allows at once')
    .addOption(formatOption('json', 'text'))
    .action((options: Budget & { format: 'json' | 'text' }) => {
      const clamp = clampBudget(options);
      const figures = {
        remaining_five_hour: clamp.remainingFiveHour,
        remaining_weekly: clamp.remainingWeekly,
        remaining_strict: clamp.remainingStrict,
        linear_start_threshold: clamp.linearStartThreshold,
        single_agent_threshold: clamp.singleAgentThreshold,
        scaleout_threshold: clamp.scaleoutThreshold,
        max_threads: clamp.maxThreads,
        max_active_units: clamp.maxActiveUnits,
        mode: clamp.mode,
        cas_scaleout_allowed: clamp.remainingStrict > clamp.scaleoutThreshold,
      };
      const shown = [
        'mode',
        'max_active_units',
        'remaining_strict',
        'cas_scaleout_allowed',
      ] as const;
      terminal.print(
        options.format === 'json'
          ? JSON.stringify({ command: 'budget', ...figures })
          : shown.map((name) => `${name}=${figures[name]}`).join(' '),
      );
    });

  withBudgetOptions(mesh.command('replay'))
    .description('predict the waves for a number of independent units, running nothing')
    .requiredOption('--ready-units <n>', 'how many units are ready', parseUnitCount)
    .action((options: Budget & { readyUnits: number }) => {
      const { mode, maxActiveUnits } = clampBudget(options);
      const waves = waveSizes(options.readyUnits, maxActiveUnits);
      terminal.print(
        JSON.stringify({
          command: 'replay',
          mode,
          max_active_units: maxActiveUnits,
          ready_units: options.readyUnits,
          wave_count: waves.length,
          waves,
        }),
      );
    });
}
