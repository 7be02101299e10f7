import { findDefaultBranch } from '../../change/revisions.js';
import { escapeLine } from '../../render/escape.js';
import { InputError } from '../../errors.js';
import { withGit } from '../../git/git.js';
import { currentBranch } from '../../git/refs.js';
import { analyze } from '../../jobs/analyze/analyze.js';
import { writePullText } from '../../jobs/git/pull.js';
import { wordChange } from '../../jobs/analyze/narrate.js';
import { modelOptions, type ModelFlags } from '../model-options.js';
import type { Call } from '../options.js';
import { withTarget } from '../target.js';
import { showBeforeAsking, type ToolFlags } from './present.js';

interface Flags extends ToolFlags, ModelFlags {
  base?: string;
  template?: string | false;
  create?: boolean;
  draft?: boolean;
}

export async function run(call: Call<Flags>): Promise<void> {
  const { terminal, repo, flags, args } = call;
  const { progress } = terminal;
  const narrating = modelOptions(call);
  const { branch, base } = await withGit(repo, async (git) => ({
    branch: args[0] ?? (await currentBranch(git)),
    base: flags.base ?? (await findDefaultBranch(git, { progress })).name,
  }));
  if (flags.create && !branch)
    throw new InputError('HEAD is on no branch. Create one, and push it.');

  const target = `${base}...${branch ?? 'HEAD'}`;
  const { text, commit } = await withTarget(call, { target }, async (opened, options) => {
    const report = await analyze(opened, options);
    const given = await wordChange(opened, report, 'pull', narrating);
    const text = await writePullText(opened, report, { template: flags.template, given });
    return { text, commit: opened.change.head.id };
  });
  const { title, body } = text;
  showBeforeAsking(call, `${escapeLine(title)}\n\n${body}`);

  let url: string | undefined;
  if (branch && flags.create && !flags.dryRun) {
    if (flags.yes || (await terminal.confirm('Open this pull request?'))) {
      const { createPull } = await import('../../jobs/git/create-pull.js');
      const draft = flags.draft ?? false;
      url = await createPull(repo, terminal.env, { branch, commit, base, title, body, draft });
    }
    terminal.warn(url ? `The pull request is ${url}` : 'Nothing was opened. --yes opens it.');
  }
  if (flags.format === 'json') terminal.printJson({ base, branch, ...text, url });
}
