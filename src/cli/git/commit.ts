import { escapeLine } from '../../render/escape.js';
import { InputError } from '../../errors.js';
import { withGit } from '../../git/git.js';
import { commitStaged } from '../../git/staging.js';
import { analyze } from '../../jobs/analyze/analyze.js';
import { ensureStaged, proposeCommit } from '../../jobs/git/commit.js';
import { wordChange } from '../../jobs/analyze/narrate.js';
import { withChange } from '../../jobs/change/open-change.js';
import { cacheOf, type CacheFlags } from '../cache-options.js';
import { modelOptions, type ModelFlags } from '../model-options.js';
import type { Terminal } from '../terminal.js';
import { showBeforeAsking, type FormatFlags } from './present.js';

interface Flags extends FormatFlags, CacheFlags, ModelFlags {
  type?: string;
  scope?: string;
  subject?: string;
  yes?: boolean;
  dryRun?: boolean;
}

export async function run(terminal: Terminal, repo: string, flags: Flags): Promise<void> {
  const { progress } = terminal;
  const narrating = modelOptions(flags, terminal);
  const { proposal, tree, secrets } = await withChange(
    { repo, staged: true, progress },
    async (opened) => {
      await ensureStaged(opened);
      const report = await analyze(opened, { cache: cacheOf(flags, terminal), progress });
      const wording = await wordChange(opened, report, 'commit', narrating);
      const { type, scope, subject = wording?.subject } = flags;
      const proposal = await proposeCommit(opened, report, {
        type,
        scope,
        subject,
        body: wording?.body,
      });
      return { proposal, tree: opened.change.head.id, secrets: report.secrets };
    },
  );

  const { room } = proposal;
  if (
    flags.subject !== undefined &&
    (flags.subject.length > room || !/[^\s.]/.test(flags.subject))
  ) {
    throw new InputError(`--subject must have 1 to ${room} characters, to fit the first line.`);
  }
  showBeforeAsking(terminal, flags, proposal.message);
  if (!flags.type && flags.format === 'text') {
    terminal.warn(
      `The type is ${proposal.type} because ${escapeLine(proposal.reason)}. --type gives another.`,
    );
  }
  for (const { path, line, rule } of secrets) {
    terminal.warn(`warning: ${escapeLine(path)}:${line} adds what looks like a secret (${rule}).`);
  }

  const answer = await decide(terminal, flags);
  const staged = { message: proposal.message, tree, edit: answer === 'edit' };
  const commit =
    answer === 'no' ? undefined : await withGit(repo, (git) => commitStaged(git, staged));
  if (flags.format === 'json')
    terminal.printJson({ ...proposal, secrets, committed: commit !== undefined, commit });
  else if (commit) terminal.warn(`Committed ${commit.slice(0, 7)}.`);
  else if (!flags.dryRun) terminal.warn('Nothing was committed. --yes commits with this message.');
}

async function decide(terminal: Terminal, { yes, dryRun }: Flags): Promise<'yes' | 'edit' | 'no'> {
  if (dryRun) return 'no';
  if (yes) return 'yes';
  const answer = (await terminal.ask('Commit with this message? [y]es, [e]dit, [N]o')) ?? '';
  if (/^e(dit)?$/i.test(answer)) return 'edit';
  return /^y(es)?$/i.test(answer) ? 'yes' : 'no';
}
