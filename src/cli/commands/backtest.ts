import type { Command } from 'commander';
import { withGit } from '../../git/git.js';
import { backtest, type Backtest } from '../../jobs/score/backtest.js';
import { readingOptions, withCacheOptions, type CacheFlags } from '../cache-options.js';
import { formatOption, repoOf, wholeNumber } from '../options.js';
import type { Terminal } from '../terminal.js';

interface Flags extends CacheFlags {
  commits: number;
  settleDays: number;
  format: 'text' | 'json';
}

export function register(program: Command, terminal: Terminal): void {
  withCacheOptions(program.command('backtest'))
    .description("measure how well the likelihood would have ranked this repository's past changes")
    .argument('[ref]', 'where history ends', 'HEAD')
    .option('--commits <n>', 'how many changes to code to rank', wholeNumber(10), 500)
    .option('--settle-days <n>', 'leave out commits younger than this', wholeNumber(), 90)
    .addOption(formatOption('text', 'json'))
    .action(async (ref: string, flags: Flags, command: Command) => {
      const request = { ...flags, ...readingOptions(flags, terminal), ref };
      const result = await withGit(repoOf(command, terminal), (git) => backtest(git, request));
      if (flags.format === 'json') terminal.printJson(result);
      else terminal.print(asTable(result));
    });
}

function asTable({ commits, neededFix, rankings }: Backtest): string {
  return [
    `Of ${commits} changes to code, ${neededFix} wrote lines that a later fix replaced.`,
    '',
    `${'Ranked by'.padEnd(20)}AUC    Caught in the top fifth`,
    ...rankings.map(
      ({ name, auc, caughtInTopFifth }) =>
        `${name.padEnd(20)}${auc.toFixed(3)}  ${Math.round(caughtInTopFifth * 100)}%`,
    ),
    '',
    'AUC is the chance that a change which needed a fix outranks one which did not; 0.5 is a coin toss.',
  ].join('\n');
}
