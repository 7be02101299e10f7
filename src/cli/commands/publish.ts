import { Option, type Command } from 'commander';
import { escapeTerminal, escapeLine } from '../../render/escape.js';
import { InputError } from '../../errors.js';
import { withGit } from '../../git/git.js';
import { analyze } from '../../jobs/analyze/analyze.js';
import { narrateChange, sectionsAt } from '../../jobs/analyze/narrate.js';
import {
  describePublication,
  publishRecord,
  repositoryName,
} from '../../jobs/publish/publish-record.js';
import { notionAccess, type NotionAccess } from '../../notion/access.js';
import { levels, type Level } from '../../facts/risk/schema.js';
import { modelOptions, withModelOptions, type ModelFlags } from '../model-options.js';
import { actionOf, formatOption, type Call } from '../options.js';
import { withTarget, withTargetOptions, type TargetFlags } from '../target.js';
import type { Terminal } from '../terminal.js';

interface Flags extends TargetFlags, ModelFlags {
  parent?: string;
  feature?: string;
  level?: Level;
  dryRun?: boolean;
  format: 'text' | 'json';
}

const longestFeature = 200;

export function register(program: Command, terminal: Terminal): void {
  const publish = program.command('publish').description('publish the design record');
  withTargetOptions(withModelOptions(publish.command('notion')), 'as for analyze')
    .description('create or update the design record in Notion, and print its URL')
    .option('--parent <link>', 'a database or a page (default: SOUNDING_NOTION_PARENT)')
    .option('--feature <name>', 'what the page is found by (default: the branch or pull request)')
    .addOption(new Option('--level <level>', 'write the record to this depth').choices(levels))
    .option('--dry-run', 'say what would happen, and write nothing')
    .addOption(formatOption('text', 'json'))
    .action(actionOf(terminal, run));
}

async function run(call: Call<Flags>): Promise<void> {
  const { NotionOutage } = await import('../../notion/client.js');
  await publishNotion(call).catch((error: unknown) => {
    if (!(error instanceof NotionOutage)) throw error;
    call.terminal.warn(`error: ${error.message} Run this again later; no page will be doubled.`);
    call.terminal.exitCode = 1;
  });
}

async function publishNotion(call: Call<Flags>): Promise<void> {
  const { terminal, repo, flags } = call;
  const { level, dryRun } = flags;
  const feature = featureOf(flags);
  const narrating = modelOptions(call);
  const repository = terminal.env.GITHUB_REPOSITORY || (await withGit(repo, repositoryName));
  const access = accessOf(flags, terminal, repository);

  const request = { ...flags, target: call.args[0] };
  const publication = await withTarget(call, request, async (opened, options) => {
    const report = await analyze(opened, options);
    const sections = sectionsAt(level ?? report.risk.level);
    const prose = await narrateChange(opened, report, narrating, sections);
    terminal.progress('Publishing to Notion');
    return publishRecord(opened, report, { access, repository, feature, level, prose, dryRun });
  });

  terminal.warn(escapeTerminal(describePublication(publication, dryRun)));
  if (flags.format === 'json') terminal.printJson({ ...publication, dryRun: dryRun ?? false });
  else if (publication.url) terminal.print(publication.url);
}

function featureOf(flags: Flags): string | undefined {
  if (flags.feature === undefined) return undefined;
  const feature = escapeLine(flags.feature);
  if (feature !== '' && feature.length <= longestFeature) return feature;
  throw new InputError(`Give --feature a name of 1 to ${longestFeature} characters.`);
}

function accessOf({ parent }: Flags, { env }: Terminal, repository: string): NotionAccess {
  const access = notionAccess(env, repository, parent);
  if (access) return access;
  throw new InputError(
    env.SOUNDING_NOTION_TOKEN?.trim()
      ? `SOUNDING_NOTION_REPOSITORIES does not name ${repository}. Add it there.`
      : 'Set SOUNDING_NOTION_TOKEN to the token of a Notion connection.',
  );
}
