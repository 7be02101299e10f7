import { mkdir, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import type { Change } from '../../change/change.js';
import { loadTemplateOverrides } from '../../documents/templates.js';
import { analyze } from '../../jobs/analyze.js';
import { withChange } from '../../jobs/open-change.js';
import { failedGates, parseGate } from '../../report/gate.js';
import type { Report } from '../../report/schema.js';
import { list } from '../../text/phrases.js';
import { cacheOf, withCacheOptions, type CacheFlags } from '../cache-options.js';
import { formatOption, repoOf } from '../options.js';
import type { Terminal } from '../terminal.js';

interface Flags extends CacheFlags {
  base?: string;
  staged?: boolean;
  latest?: boolean;
  format: 'text' | 'markdown' | 'json';
  out?: string;
  audience?: 'internal' | 'customer';
  fast?: boolean;
  failOn?: string[];
}

export function register(program: Command, terminal: Terminal): void {
  withCacheOptions(program.command('analyze'))
    .description('report the risk and impact of a change')
    .argument(
      '[target]',
      'a branch, commit, a..b, a...b, #123 or PR URL (default: uncommitted changes)',
    )
    .option('--base <ref>', 'compare with this instead of the default branch')
    .option('--staged', 'read the index instead of the work tree')
    .option('--latest', 'with no target and nothing uncommitted, read the last commit')
    .addOption(formatOption('text', 'markdown', 'json'))
    .option('--out <dir>', 'write comment.md, report.json and every document here')
    .addOption(
      new Option('--audience <who>', 'who the impact document is for').choices([
        'internal',
        'customer',
      ]),
    )
    .option('--fast', 'document at level A whatever the score')
    .option(
      '--fail-on <conditions>',
      'exit 1 on any of: a level (A, B, C), a score, breaking, cycle, secret, docs, untested, partial',
      (value, earlier: string[] = []) => [...earlier, value],
    )
    .action((target: string | undefined, flags: Flags, command: Command) =>
      run(terminal, repoOf(command, terminal), target, flags),
    );
}

async function run(
  terminal: Terminal,
  repo: string,
  target: string | undefined,
  flags: Flags,
): Promise<void> {
  const gate = parseGate(flags.failOn);
  const { base, staged, latest, fast } = flags;
  const { progress } = terminal;

  await withChange({ repo, target, base, staged, latest, progress }, async (opened) => {
    const report = await analyze(opened, { cache: cacheOf(flags, terminal), fast, progress });
    if (flags.out !== undefined)
      await writeAll(report, opened.change, resolve(terminal.cwd, flags.out));

    if (flags.format === 'json') {
      terminal.printJson(report);
    } else if (flags.format === 'markdown') {
      terminal.print(await commentOf(report, opened.change));
    } else {
      const { renderTerminalReport } = await import('../../documents/comment/terminal-report.js');
      terminal.print(renderTerminalReport(report, terminal.colours));
    }

    const failures = failedGates(report, gate);
    if (failures.length === 0) return;
    terminal.warn(`--fail-on: ${list(failures)}.`);
    terminal.exitCode = 1;
  });
}

async function commentOf(report: Report, change: Change): Promise<string> {
  const { renderComment } = await import('../../documents/comment/comment.js');
  return renderComment(report, { templates: await loadTemplateOverrides(change.trusted) });
}

async function writeAll(report: Report, change: Change, folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, 'comment.md'), await commentOf(report, change));
  await writeFile(join(folder, 'report.json'), `${JSON.stringify(report, null, 2)}\n`);
}
