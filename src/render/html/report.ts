import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Change } from '../../change/change.js';
import { sum, unique } from '../../collections.js';
import type { Hunk } from '../../git/hunks.js';
import type { Report, ReportFile } from '../../report/schema.js';
import { createRedactor } from '../../secrets/secrets.js';
import { packageFile } from '../../system/package-files.js';
import { mainSymbols } from '../evidence/symbols.js';
import type { DocumentOptions } from '../options.js';
import { frameView } from '../views/frame.js';
import { claimsOf } from './claims.js';
import { fileTree } from './file-tree.js';
import { layOut } from './layout.js';
import { sideBySide } from './side-by-side.js';

/** These keep the page at a few megabytes, whatever the change. */
const most = { linesPerFile: 600, lines: 8000, openLines: 90, files: 1500 };

export async function reportView(report: Report, change: Change, options: DocumentOptions) {
  const claims = claimsOf(report);
  const comparisons = await comparisonsOf(report, change);
  const anchors = new Map(comparisons.flat().map(({ path, anchor }) => [path, anchor]));
  const listed = report.files.slice(0, most.files);
  const script = readFileSync(packageFile('templates/report/page.js'), 'utf8');
  const { graph } = claims.structure;
  const { calls, failure } = claims.flows;
  return {
    ...frameView(report, options),
    claims,
    style: readFileSync(packageFile('templates/report/page.css'), 'utf8'),
    script,
    scriptHash: createHash('sha256').update(script).digest('base64'),
    modules: graph.nodes.length > 0 && layOut(graph, 'modules'),
    features: report.concepts
      .map(({ name }, index) => ({
        name,
        points: claims.concepts[index],
        files: comparisons[index],
      }))
      .filter(({ files, points }) => files?.length || points?.length),
    withoutDiff: report.files.length - anchors.size,
    flows: calls.map((flow, index) => ({ ...flow, drawing: layOut(flow.graph, `flow-${index}`) })),
    failure: failure.facts.length > 0 && { ...failure, drawing: layOut(failure.graph, 'failure') },
    tree: fileTree(listed.map((file) => ({ ...file, anchor: anchors.get(file.path) }))),
    unlisted: report.files.length - listed.length,
    commits: report.intent.commits.slice(-20).map((commit) => ({
      ...commit,
      id: commit.id.slice(0, 7),
      date: commit.date.slice(0, 10),
    })),
  };
}

/** For each concept, its files with their diffs, weightiest first, while the budget lasts. */
async function comparisonsOf(report: Report, change: Change) {
  const redact = await createRedactor(change);
  const files = new Map(
    report.files.map((file, index) => [file.path, { ...file, anchor: `file-${index}` }]),
  );
  const hunks = new Map(change.files.map((file) => [redact(file.path), file.hunks]));
  const weightiest = unique(mainSymbols(report).map((symbol) => symbol.path));
  let left = most.lines;

  function rankOf({ path, kind }: ReportFile): number {
    const rank = weightiest.indexOf(path);
    return rank >= 0 ? rank : weightiest.length + Number(kind !== 'source');
  }

  function comparison(file: ReportFile & { anchor: string }, position: number) {
    const all = hunks.get(file.path) ?? [];
    const isNoise = file.kind === 'lock' || file.kind === 'generated';
    if (isNoise || all.length === 0 || left <= 0) return [];
    const shown = firstLines(all, most.linesPerFile);
    const length = lineCount(shown);
    left -= length;
    return {
      ...file,
      open: position === 0 || (file.kind === 'source' && position < 3 && length <= most.openLines),
      oneSided: file.status === 'added' || file.status === 'deleted',
      hunks: shown.map((hunk) => sideBySide(hunk, file.path, redact)),
      hiddenLines: lineCount(all) - length,
    };
  }

  return report.concepts.map((concept) =>
    concept.files
      .flatMap((path) => files.get(path) ?? [])
      .sort((a, b) => rankOf(a) - rankOf(b))
      .flatMap(comparison),
  );
}

function lineCount(hunks: readonly Hunk[]): number {
  return sum(hunks.map((hunk) => hunk.lines.length));
}

function firstLines(hunks: readonly Hunk[], room: number): Hunk[] {
  const shown: Hunk[] = [];
  for (const hunk of hunks) {
    const left = room - lineCount(shown);
    if (left <= 0) break;
    shown.push({ ...hunk, lines: hunk.lines.slice(0, left) });
  }
  return shown;
}
