import { Option, type Command } from 'commander';
import { toSarif } from '../../render/sarif.js';
import { renderConventions, renderDocsReply } from '../../render/docs-section.js';
import { escapeTerminal } from '../../render/escape.js';
import { loadTemplateOverrides } from '../../render/templates.js';
import { withGit } from '../../git/git.js';
import {
  checkDocs,
  docsConventions,
  fixDocs,
  readContracts,
  writeFixes,
} from '../../jobs/docs/docs.js';
import type { DocsOptions } from '../../jobs/docs/docs.js';
import { withChange, type OpenChange } from '../../jobs/change/open-change.js';
import { cacheOf, withCacheOptions } from '../cache-options.js';
import { pagePlaces, pathInRepository, splitArguments } from '../docs-arguments.js';
import { checkText, conventionsText, describeBuild, fixText, planText } from '../docs-output.js';
import { actionOf, formatOption, type Call } from '../options.js';
import { withTarget, withTargetOptions, type TargetFlags } from '../target.js';
import type { Terminal } from '../terminal.js';

interface Flags extends TargetFlags {
  format: 'text' | 'json' | 'markdown' | 'sarif';
  all?: boolean;
  fast?: boolean;
  build?: boolean;
  failOn?: 'error' | 'warning' | 'never';
  dryRun?: boolean;
  yes?: boolean;
  verify?: boolean;
}

type DocsCall = Call<Flags>;
type Run = (call: DocsCall, opened: OpenChange, options: DocsOptions) => Promise<void>;

export function register(program: Command, terminal: Terminal): void {
  const docs = program.command('docs').description('check, fix and commit documentation');

  function onChange(name: string, description: string, run: Run): Command {
    const help = 'a branch, commit, a..b, a...b, #123 or PR URL (default: uncommitted changes)';
    return withTargetOptions(withCacheOptions(docs.command(name)), help)
      .description(description)
      .argument('[pages...]', 'take in these files or folders whole, with or without a target')
      .option('--all', 'take in every page, not only the change')
      .option('--fast', 'learn from five pages, and check only structure and completeness')
      .action(actionOf<Flags>(terminal, (call) => open(call, run)));
  }

  onChange('conventions', 'show what the pages outside the change agree on', conventions).addOption(
    formatOption('text', 'json', 'markdown'),
  );
  onChange('check', 'report the docs problems that a change causes', check)
    .addOption(new Option('--build', "run the site's build too").conflicts('fast'))
    .addOption(
      new Option('--fail-on <severity>', 'the least severity that exits 1')
        .choices(['error', 'warning', 'never'])
        .default('error'),
    )
    .addOption(formatOption('text', 'json', 'markdown', 'sarif'));
  onChange('fix', 'make the fixes that need no judgment', fix)
    .option('--dry-run', 'show the fixes and write nothing')
    .addOption(formatOption('text', 'json'));

  withCacheOptions(docs.command('commit'))
    .description('commit docs changes, one commit for each kind')
    .argument('[files...]', 'the files or folders to commit (default: every changed page)')
    .option('-y, --yes', 'make the commits instead of only showing them')
    .addOption(new Option('--dry-run', 'only show the plan, as without --yes').conflicts('yes'))
    .option('--base <ref>', 'count the code changes since this branch toward docs(sync)')
    .option('--build', "run the site's build first, and stop if it fails")
    .option('--no-verify', 'skip the pre-commit and commit-msg hooks')
    .addOption(formatOption('text', 'json'))
    .action(actionOf(terminal, commit));
}

async function open(call: DocsCall, run: Run): Promise<void> {
  const { repo, flags, args } = call;
  const { all, fast } = flags;
  const { target, places } = await splitArguments(repo, args);
  await withTarget(call, { ...flags, target }, (opened, { pull, ...options }) => {
    const named = places.length > 0 && { all: true, within: pagePlaces(opened, repo, places) };
    return run(call, opened, { ...options, all, fast, pullBody: pull?.body, ...named });
  });
}

async function conventions(
  { terminal, flags }: DocsCall,
  opened: OpenChange,
  options: DocsOptions,
) {
  const sheets = await docsConventions(opened, options);
  if (flags.format === 'json') {
    terminal.printJson({ conventions: sheets });
  } else if (flags.format === 'markdown') {
    terminal.print(renderConventions(sheets, await loadTemplateOverrides(opened.change.trusted)));
  } else {
    terminal.print(conventionsText(sheets, terminal.colours));
  }
}

async function build({ env, progress }: Terminal, opened: OpenChange) {
  const { buildDocs } = await import('../../jobs/docs/build.js');
  return buildDocs(opened, { env, progress });
}

async function check({ terminal, flags }: DocsCall, opened: OpenChange, options: DocsOptions) {
  const checked = await checkDocs(opened, options);
  const built = flags.build ? await build(terminal, opened) : undefined;
  const findings = [...(built?.findings ?? []), ...checked.findings];
  const result = { ...checked, findings, builds: built?.builds };

  if (flags.format === 'json') {
    terminal.printJson(result);
  } else if (flags.format === 'sarif') {
    terminal.printJson(toSarif(findings, result.skipped));
  } else if (flags.format === 'markdown') {
    terminal.print(renderDocsReply(result, await loadTemplateOverrides(opened.change.trusted)));
  } else {
    terminal.print(checkText(result, terminal.colours));
  }
  const failing = flags.failOn === 'never' ? [] : ['error', flags.failOn];
  if (findings.some(({ severity }) => failing.includes(severity))) terminal.exitCode = 1;
}

async function fix({ terminal, flags }: DocsCall, opened: OpenChange, options: DocsOptions) {
  const { dryRun = false } = flags;
  const result = await fixDocs(opened, options);
  if (!dryRun) await writeFixes(opened.git, result.files);
  const files = result.files.map(({ path }) => path);
  if (flags.format === 'json') terminal.printJson({ ...result, files, dryRun });
  else terminal.print(fixText(result, dryRun, terminal.colours));
}

async function commit({ terminal, repo, flags, args: files }: DocsCall): Promise<void> {
  const { makeDocsCommit, planDocsCommits } = await import('../../jobs/docs/commit.js');
  const options = { cache: cacheOf(flags, terminal), progress: terminal.progress };
  const sinceBase =
    flags.base === undefined
      ? undefined
      : await withChange({ repo, base: flags.base }, (opened) => readContracts(opened, options));

  await withChange({ repo }, async (opened) => {
    const named = files.map((file) => pathInRepository(opened.git.root, repo, file));
    const { contracts } = sinceBase ?? (await readContracts(opened, options));
    const builds = flags.build ? (await build(terminal, opened)).builds : [];
    const failed = builds.find(({ exitCode }) => exitCode !== 0);
    if (failed) {
      terminal.warn(
        escapeTerminal(`${failed.output}\n${describeBuild(failed)} Nothing was committed.`),
      );
      terminal.exitCode = 1;
      return;
    }

    const evidence = builds.map(describeBuild).join('\n') || undefined;
    const plan = await planDocsCommits(opened, { named, contracts, build: evidence });
    const isText = flags.format === 'text';
    if (isText) terminal.print(planText(plan, terminal.colours));
    const ids: string[] = [];
    for (const planned of flags.yes ? plan.commits : []) {
      const id = await withGit(repo, (git) =>
        makeDocsCommit(git, opened, planned, flags.verify ?? true),
      );
      ids.push(id);
      if (isText) terminal.print(`Committed ${id.slice(0, 7)} docs(${planned.type})`);
    }

    const commits = plan.commits.map(({ steps, ...planned }, index) => ({
      ...planned,
      files: steps.map(({ path }) => path),
      id: ids[index],
    }));
    if (!isText) terminal.printJson({ ...plan, commits });
    else if (commits.length > ids.length) terminal.print('Run it again with --yes to commit.');
  });
}
