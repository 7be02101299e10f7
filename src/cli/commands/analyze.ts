import type { Command } from 'commander';
import { analyze } from '../../jobs/analyze.js';
import { withChange } from '../../jobs/open-change.js';
import { formatOption, repoOf } from '../options.js';
import type { Terminal } from '../terminal.js';

export function register(program: Command, terminal: Terminal): void {
  program
    .command('analyze')
    .argument('[target]')
    .option('--base <ref>')
    .option('--no-cache')
    .addOption(formatOption('json'))
    .action(async (target: string | undefined, flags: { base?: string; cache: boolean }, command: Command) => {
      const request = { repo: repoOf(command, terminal), target, base: flags.base };
      terminal.printJson(await withChange(request, (opened) => analyze(opened, { cache: flags.cache })));
    });
}
