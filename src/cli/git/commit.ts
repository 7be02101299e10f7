import { escapeLine } from '../../render/escape.js';
import { InputError } from '../../errors.js';
import { withGit } from '../../git/git.js';
import { commitStaged } from '../../git/staging.js';
import { analyze } from '../../jobs/analyze/analyze.js';
import { ensureStaged, proposeCommit } from '../../jobs/git/commit.js';
import { wordChange } from '../../jobs/analyze/narrate.js';
import { modelOptions, type ModelFlags } from '../model-options.js';
import type { Call } from '../options.js';
import { withTarget } from '../target.js';
import { showBeforeAsking, type ToolFlags } from './present.js';

interface Flags extends ToolFlags, ModelFlags {
  type?: string;
  scope?: string;
  subject?: string;
}

export async function run(call: Call<Flags>): Promise<void> {
  const { terminal, repo, flags } = call;
  const narrating = modelOptions(call);

  const proposed = await withTarget(call, { staged: true }, async (opened, options) => {
    await ensureStaged(opened);
    const report = await analyze(opened, options);
    const wording = await wordChange(opened, report, 'commit', narrating);
    const proposal = await proposeCommit(opened, report, { ...wording, ...flags });
    return { proposal, tree: opened.change.head.id, secrets: report.secrets };
  });

  const { proposal, tree, secrets } = proposed;
  const { room } = proposal;
  const { subject } = flags;
  if (subject !== undefined && (subject.length > room || !/[^\s.]/.test(subject))) {
    throw new InputError(`--subject must have 1 to ${room} characters, to fit the first line.`);
  }
  showBeforeAsking(call, proposal.message);
  if (!flags.type && flags.format === 'text') {
    terminal.warn(
      `The type is ${proposal.type} because ${escapeLine(proposal.reason)}. --type gives another.`,
    );
  }
  for (const { path, line, rule } of secrets) {
    terminal.warn(`warning: ${escapeLine(path)}:${line} adds what looks like a secret (${rule}).`);
  }

  const answer = await decide(call);
  const staged = { message: proposal.message, tree, edit: answer === 'edit' };
  const commit =
    answer === 'no' ? undefined : await withGit(repo, (git) => commitStaged(git, staged));
  if (flags.format === 'json')
    terminal.printJson({ ...proposal, secrets, committed: commit !== undefined, commit });
  else if (commit) terminal.warn(`Committed ${commit.slice(0, 7)}.`);
  else if (!flags.dryRun) terminal.warn('Nothing was committed. --yes commits with this message.');
}

async function decide({ terminal, flags }: Call<Flags>): Promise<'yes' | 'edit' | 'no'> {
  if (flags.dryRun) return 'no';
  if (flags.yes) return 'yes';
  const answer = (await terminal.ask('Commit with this message? [y]es, [e]dit, [N]o')) ?? '';
  if (/^e(dit)?$/i.test(answer)) return 'edit';
  return /^y(es)?$/i.test(answer) ? 'yes' : 'no';
}
