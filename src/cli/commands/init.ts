import { InvalidArgumentError, type Command } from 'commander';
import { InputError, messageOf } from '../../errors.js';
import { withGit } from '../../git/git.js';
import { initialise, ownActionReference, type InitRequest } from '../../jobs/init/init.js';
import { repoOf } from '../options.js';
import type { Terminal } from '../terminal.js';

const placeholder = 'OWNER/sounding@v1';

export function register(program: Command, terminal: Terminal): void {
  program
    .command('init')
    .description(
      'write the settings, the workflows and the issue form, and create the labels for waves',
    )
    .option(
      '--action <reference>',
      'where the workflows get the Action, as OWNER/NAME@REF',
      actionReference,
    )
    .option('--force', 'replace workflows that differ')
    .option('--dry-run', 'say what would be written')
    .action(async (flags: Partial<InitRequest>, command: Command) => {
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
      await createLabels(root, flags.dryRun ?? false, terminal);
    });
}

/** The files are worth having without the labels, so a GitHub that refuses is only a note. */
async function createLabels(root: string, dryRun: boolean, terminal: Terminal): Promise<void> {
  if (!terminal.env.GITHUB_TOKEN) {
    terminal.warn('Waves need their labels: set GITHUB_TOKEN and run this again to create them.');
    return;
  }
  const { connectRepository } = await import('../../jobs/connect.js');
  const { ensureWavesLabels } = await import('../../agents/issues/labels.js');
  try {
    const { github } = await connectRepository(root, terminal.env, dryRun);
    for (const name of await ensureWavesLabels(github))
      terminal.print(`${(dryRun ? 'would add' : 'added').padEnd(12)}the label ${name}`);
  } catch (error) {
    terminal.warn(`No labels were created: ${messageOf(error)}`);
  }
}

function actionReference(value: string): string {
  if (/^([\w.-]+\/[\w./-]+@[\w./-]+|\.\/[\w./-]*)$/.test(value)) return value;
  throw new InvalidArgumentError(
    'Give OWNER/NAME@REF, or ./PATH for an Action in this repository.',
  );
}
