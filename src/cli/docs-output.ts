import { structuredPatch } from 'diff';
import type { Skipped } from '../change/change.js';
import { groupBy } from '../collections.js';
import type { ConventionSheet } from '../docs-gate/conventions/describe.js';
import type { DocsFix, FixedFile } from '../docs-gate/fixes.js';
import type { Alignment, Finding } from '../docs-gate/schema.js';
import { tallyFindings } from '../render/docs-section.js';
import { escapeTerminal, escapeLine } from '../render/escape.js';
import type { DocsBuild } from '../jobs/docs/build.js';
import type { DocsCommitPlan } from '../jobs/docs/commit.js';
import type { DocsCheck } from '../jobs/docs/docs.js';
import { redact } from '../secrets/secrets.js';
import { decodeText } from '../text/decode.js';
import { count, list } from '../text/phrases.js';
import type { Colours } from './terminal.js';

function paragraphs(parts: (string | string[])[]): string {
  return parts
    .map((part) => [part].flat().join('\n'))
    .filter(Boolean)
    .join('\n\n');
}

/** `path:line` comes first, which editors and terminals turn into a link. */
function findingLines(findings: readonly Finding[], colours: Colours): string[] {
  const paint = { error: colours.red, warning: colours.yellow, info: colours.dim };
  return findings.map(
    ({ path, line, severity, message, rule, fixable, acknowledged, withheld }) => {
      const notes = [
        acknowledged && `Acknowledged: ${acknowledged}`,
        withheld && `The fix is withheld: ${withheld}.`,
      ];
      const said = escapeLine([message, ...notes].filter(Boolean).join(' '));
      const tags = colours.dim(`[${rule}${fixable ? ', fixable' : ''}]`);
      return `${colours.bold(`${escapeLine(path)}:${line}`)} ${paint[severity](severity)} ${said} ${tags}`;
    },
  );
}

function alignmentLines(alignment: readonly Alignment[]): string[] {
  const byStatus = groupBy(alignment, ({ status }) => status);
  const titles = { 'needs-update': 'Needs update', updated: 'Updated' };
  const undocumented = byStatus.get('undocumented')?.map(({ name }) => name) ?? [];
  return [
    ...(['needs-update', 'updated'] as const).flatMap((status) =>
      (byStatus.get(status) ?? []).map(
        ({ name, pages }) => `${titles[status]}: ${name} in ${list(pages, 3)}`,
      ),
    ),
    ...(undocumented.length > 0 ? [`Undocumented: ${list(undocumented, 12)}`] : []),
  ].map(escapeLine);
}

function skippedLines(skipped: readonly Skipped[]): string[] {
  return skipped.map(({ path, reason }) => escapeLine(`Not analysed: ${path ?? ''} ${reason}`));
}

export function describeBuild(build: DocsBuild): string {
  const warnings = `${count(build.warnings, 'warning')}, ${build.newWarnings.length} new`;
  const place = build.folder && ` in ${build.folder}`;
  return `\`${build.command}\`${place} ${build.ending} (${warnings}).`;
}

export function checkText(check: DocsCheck & { builds?: DocsBuild[] }, colours: Colours): string {
  const { findings, pages, conventions, skipped, builds = [] } = check;
  const fixable = findings.filter((finding) => finding.fixable).length;
  const checked = pages > 0 ? ` Checked ${count(pages, 'page')}.` : '';
  const isIdle = pages === 0 && findings.length === 0 && skipped.length === 0;
  const notes = conventions.flatMap(({ note, folder }) =>
    note ? [folder === '.' ? note : `${note} (${folder})`] : [],
  );
  const hasLearned = notes.length < conventions.length;
  return paragraphs([
    findingLines(findings, colours),
    alignmentLines(check.alignment),
    ...builds.map((build) =>
      escapeTerminal(
        build.exitCode === 0 ? describeBuild(build) : `${build.output}\n${describeBuild(build)}`,
      ),
    ),
    [
      ...skippedLines(skipped),
      ...(hasLearned ? [] : notes.slice(0, 1)).map((note) => colours.dim(escapeLine(note))),
      isIdle
        ? 'No page is changed or affected. `--all` checks every page.'
        : `${tallyFindings(findings) || (pages > 0 ? 'No findings' : 'No page was checked')}.${checked}`,
      ...(fixable > 0 ? [`\`sounding docs fix\` repairs ${fixable}.`] : []),
    ],
  ]);
}

export function conventionsText(sheets: readonly ConventionSheet[], colours: Colours): string {
  if (sheets.length === 0) return 'There are no pages to learn from; at least 3 are needed.';
  return paragraphs(
    sheets.map(({ folder, language, framework, pages, note, rows }) => {
      const title = `${escapeLine(folder)}${language ? ` (${language})` : ''}`;
      const width = Math.min(50, Math.max(...rows.map(({ convention }) => convention.length)));
      const lines = rows.map(({ topic, convention, evidence, enforced }) => {
        const line = `  ${topic.padEnd(14)} ${escapeLine(convention).padEnd(width)}  ${evidence}`;
        return enforced ? line : colours.dim(`${line}, not enforced`);
      });
      const heading = `${colours.bold(title)} · ${framework} · ${count(pages, 'page')}`;
      return [heading, ...(note ? [`  ${note}`] : []), ...lines];
    }),
  );
}

function diffLines({ path, passes, bytes }: FixedFile, colours: Colours): string[] {
  const [before = '', after = ''] = [passes[0]?.text, decodeText(bytes)];
  const { hunks } = structuredPatch('', '', before, after, '', '', { context: 0 });
  return hunks.flatMap(({ oldStart, lines }) => [
    colours.bold(`${escapeLine(path)}:${oldStart}`),
    ...lines
      .filter((line) => !line.startsWith('\\'))
      .map((line) =>
        (line.startsWith('+') ? colours.green : colours.red)(escapeTerminal(redact(line))),
      ),
  ]);
}

export function fixText(fix: DocsFix, dryRun: boolean, colours: Colours): string {
  const { files, fixed, remaining, skipped } = fix;
  const done = `${dryRun ? 'Would fix' : 'Fixed'} ${count(fixed.length, 'finding')} in ${count(files.length, 'file')}.`;
  const left = remaining.length > 0 ? ` Left for you: ${tallyFindings(remaining)}.` : '';
  return paragraphs([
    ...files.map((file) => diffLines(file, colours)),
    findingLines(remaining, colours),
    skippedLines(skipped),
    `${files.length > 0 ? done : 'Nothing to fix.'}${left}`,
  ]);
}

export function planText({ commits, errors, untouched }: DocsCommitPlan, colours: Colours): string {
  if (commits.length === 0) return 'There are no uncommitted docs changes.';
  return paragraphs([
    ...commits.map(({ subject, steps }, index) => [
      `${index + 1}. ${colours.bold(escapeLine(subject))}`,
      ...steps.map(({ path, sections }) =>
        `   ${escapeLine(path)} ${colours.dim(escapeLine(list(sections, 3)))}`.trimEnd(),
      ),
    ]),
    findingLines(errors, colours),
    untouched.length > 0 ? escapeLine(`Left as they are: ${list(untouched, 8)}.`) : '',
  ]);
}
