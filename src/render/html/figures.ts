import { sum } from '../../collections.js';
import type { Report, ReportFile } from '../../report/schema.js';
import { nameOf } from '../../text/paths.js';
import { isCapability } from '../evidence/contracts.js';

const categories = ['feature', 'refactor', 'test', 'docs', 'config', 'other'] as const;
type Category = (typeof categories)[number];

const changelogName = /^(changelog|changes|history|news|release[-_]?notes)(\.(md|rst|txt|adoc))?$/i;
const changelogFolder = /(^|\/)(\.changeset|changelog\.d|newsfragments)\//;

function linesOf(files: readonly ReportFile[]): number {
  return sum(files.map((file) => file.added + file.deleted));
}

/** Source counts as a refactor only where it moved or the author says so. */
function categoryOf(file: ReportFile, { intent }: Report): Category {
  if (file.kind === 'test' || file.kind === 'docs' || file.kind === 'config') return file.kind;
  if (file.kind !== 'source') return 'other';
  const isDeclared = /^\W*(refactor|style)\b/i.test(intent.title);
  return isDeclared || file.status === 'renamed' ? 'refactor' : 'feature';
}

/** The numbers of the dashboard. */
export function figuresOf(report: Report) {
  const { files } = report;
  const total = linesOf(files);
  const shares = categories
    .map((name) => ({
      name,
      lines: linesOf(files.filter((file) => categoryOf(file, report) === name)),
    }))
    .filter((share) => share.lines > 0)
    .map((share) => ({ ...share, percent: Math.round((share.lines / total) * 100) }));
  const upkeep = linesOf(files.filter((file) => file.kind !== 'source'));
  return {
    added: sum(files.map((file) => file.added)),
    deleted: sum(files.map((file) => file.deleted)),
    files: files.length,
    binaries: files.filter((file) => file.binary).length,
    newModules: files.filter(({ kind, status }) => kind === 'source' && status === 'added').length,
    testFiles: files.filter((file) => file.kind === 'test').length,
    housekeeping: total === 0 ? 0 : Math.round((upkeep / total) * 100),
    shares,
    changelog: files.some(
      ({ path }) => changelogName.test(nameOf(path)) || changelogFolder.test(path),
    ),
    docs: docsState(report),
  };
}

function docsState({ docs, contracts }: Report): 'ok' | 'needs-update' | 'missing' {
  const isStale =
    docs.findings.some(({ severity }) => severity === 'error') ||
    docs.alignment.some(({ status }) => status === 'needs-update');
  if (isStale) return 'needs-update';
  const offered = new Set(contracts.filter(isCapability).map((contract) => contract.name));
  const isMissing = docs.alignment.some(
    ({ name, status }) => status === 'undocumented' && offered.has(name),
  );
  return isMissing ? 'missing' : 'ok';
}
