import { mkdir, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { audiences } from '../../config/sections/documents.js';
import type { Prose, ProseSection } from '../../render/options.js';
import { analyze } from '../../jobs/analyze/analyze.js';
import { narrateChange, sectionsAt } from '../../jobs/analyze/narrate.js';
import type { OpenChange } from '../../jobs/change/open-change.js';
import { failedGates, parseGate } from '../../report/gate.js';
import type { Report } from '../../report/schema.js';
import { levels, type Level } from '../../facts/risk/schema.js';
import { count, list } from '../../text/phrases.js';
import { modelOptions, withModelOptions, type ModelFlags } from '../model-options.js';
import { actionOf, formatOption, type Call } from '../options.js';
import { withTarget, withTargetOptions, type TargetFlags } from '../target.js';
import type { Terminal } from '../terminal.js';

interface Flags extends TargetFlags, ModelFlags {
  latest?: boolean;
  format: 'text' | 'markdown' | 'json' | 'sarif';
  out?: string;
  audience?: (typeof audiences)[number];
  level?: Level;
  fast?: boolean;
  failOn?: string[];
}

export function register(program: Command, terminal: Terminal): void {
  const help = 'a branch, commit, a..b, a...b, #123 or PR URL (default: uncommitted changes)';
  withTargetOptions(withModelOptions(program.command('analyze')), help)
    .description('report the risk and impact of a change')
    .option('--latest', 'with no target and nothing uncommitted, read the last commit')
    .addOption(formatOption('text', 'markdown', 'json', 'sarif'))
    .option('--out <dir>', 'write comment.md, report.json and every document here')
    .addOption(new Option('--audience <who>', 'who the impact document is for').choices(audiences))
    .addOption(
      new Option('--level <level>', 'write the design record to this depth').choices(levels),
    )
    .option('--fast', 'document at level A whatever the score')
    .option(
      '--fail-on <conditions>',
      'exit 1 on any of: a level (A, B, C), a score, breaking, cycle, secret, docs, untested, partial',
      (value, earlier: string[] = []) => [...earlier, value],
    )
    .action(actionOf(terminal, run));
}

async function run(call: Call<Flags>): Promise<void> {
  const { terminal, flags, args } = call;
  const gate = parseGate(flags.failOn);
  const narrating = modelOptions(call);

  await withTarget(call, { ...flags, target: args[0] }, async (opened, options) => {
    const report = await analyze(opened, { ...options, fast: flags.fast });
    const sections = sectionsShown(report, flags);
    const prose = sections && (await narrateChange(opened, report, narrating, sections));
    const comment = await publish(call, opened, report, prose);

    if (flags.format === 'json') {
      terminal.printJson(report);
    } else if (flags.format === 'sarif') {
      const { toSarif } = await import('../../render/sarif.js');
      terminal.printJson(toSarif(report.findings, report.skipped));
    } else if (flags.format === 'markdown') {
      terminal.print(comment);
    } else {
      const { renderTerminalReport } = await import('../../render/comment/terminal-report.js');
      terminal.print(renderTerminalReport(report, terminal.colours, prose));
    }

    const failures = failedGates(report, gate);
    if (failures.length === 0) return;
    terminal.warn(`--fail-on: ${list(failures)}.`);
    terminal.exitCode = 1;
  });
}

/** A model is asked only for what will be read. The JSON report holds no prose. */
function sectionsShown(report: Report, { format, out, level }: Flags): ProseSection[] | undefined {
  if (format === 'markdown' || out !== undefined) return sectionsAt(level ?? report.risk.level);
  return format === 'text' ? ['summary'] : undefined;
}

/** Renders the comment, if anything needs it, and writes what `--out` asks for. */
async function publish(
  { terminal, flags }: Call<Flags>,
  opened: OpenChange,
  report: Report,
  prose?: Prose,
): Promise<string> {
  const { format, out, level, audience } = flags;
  if (format !== 'markdown' && out === undefined) return '';
  const { documentOptions, renderFiles } = await import('../../render/documents.js');
  const { renderComment } = await import('../../render/comment/comment.js');
  const defaults = await documentOptions(opened);
  const options = { ...defaults, audience: audience ?? defaults.audience, level, prose };
  const comment = renderComment(report, options);
  if (out === undefined) return comment;

  const files = [
    { name: 'comment.md', content: comment },
    { name: 'report.json', content: `${JSON.stringify(report, null, 2)}\n` },
    ...(report.files.length > 0 ? await renderFiles(report, opened.change, options) : []),
  ];
  const folder = resolve(terminal.cwd, out);
  await mkdir(folder, { recursive: true });
  for (const { name, content } of files) await writeFile(join(folder, name), content);
  terminal.warn(`Wrote ${count(files.length, 'file')} to ${out}`);
  return comment;
}
