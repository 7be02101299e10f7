import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../../errors.js';
import { withGit } from '../../git/git.js';
import { initialise, ownActionReference } from '../../jobs/init.js';
import { repoOf } from '../options.js';
import type { Terminal } from '../terminal.js';

interface Flags {
  action?: string;
  force?: boolean;
  dryRun?: boolean;
}

const placeholder = 'OWNER/sounding@v1';

export function register(program: Command, terminal: Terminal): void {
  program
    .command('init')
    .description('write the settings file and the workflows')
    .option(
      '--action <reference>',
      'where the workflows get the Action, as OWNER/NAME@REF',
      actionReference,
    )
    .option('--force', 'replace workflows that differ')
    .option('--dry-run', 'say what would be written')
    .action(async (flags: Flags, command: Command) => {
      const root = await withGit(repoOf(command, terminal), (git) => {
        if (git.bare)
          throw new InputError('A bare repository has no files to write to. Run this in a clone.');
        return Promise.resolve(git.root);
      });
      const action = flags.action ?? (await ownActionReference()) ?? placeholder;
      const results = await initialise({ ...flags, root, action });

      const wording = {
        written: flags.dryRun ? 'would write' : 'wrote',
        unchanged: 'up to date',
        kept: 'kept yours',
      };
      for (const { path, outcome } of results)
        terminal.print(`${wording[outcome].padEnd(12)}${path}`);
      if (
        action === placeholder &&
        results.some(({ path, outcome }) => outcome === 'written' && path.includes('/workflows/'))
      ) {
        terminal.warn(
          `The workflows use ${placeholder}. Replace OWNER with the account that hosts Sounding, or pass --action.`,
        );
      }
    });
}

function actionReference(value: string): string {
  if (/^([\w.-]+\/[\w./-]+@[\w./-]+|\.\/[\w./-]*)$/.test(value)) return value;
  throw new InvalidArgumentError(
    'Give OWNER/NAME@REF, or ./PATH for an Action in this repository.',
  );
}
