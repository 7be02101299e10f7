import { join } from 'node:path';
import type { Change } from '../change/change.js';
import { createGraphBuilder, type GraphBuilder } from '../facts/graph/build-graph.js';
import { Parses } from '../languages/parses.js';
import { openSources } from '../languages/sources.js';
import type { Settings } from '../config/settings.js';
import { reviewDocs } from '../docs-gate/review-docs.js';
import type { Git } from '../git/git.js';
import { readArchitecture } from '../facts/architecture/architecture.js';
import { findComponents, type ComponentOf } from '../facts/architecture/components.js';
import { readCodeFacts } from '../facts/code-facts.js';
import { groupConcepts } from '../facts/concepts/concepts.js';
import type { Subject } from '../facts/subject.js';
import { firstOfEach } from '../collections.js';
import { readSurfaceFacts } from '../facts/surface-facts.js';
import { History } from '../facts/risk/likelihood/history.js';
import { Estimator } from '../facts/risk/likelihood/likelihood.js';
import { createRubric } from '../facts/risk/rubric.js';
import type { Score } from '../facts/risk/schema.js';

import { maskStrings } from '../secrets/mask.js';
import { createRedactor } from '../secrets/secrets.js';
import { wordConcept } from '../wording/concepts/names.js';
import { wordContract } from '../wording/contracts.js';
import { withFindings, type Draft } from './findings.js';
import type { PullContext } from './intent-schema.js';
import { readIntent } from './intent.js';
import type { FullReport, ReportFile } from './schema.js';

export interface ReportOptions {
  /** `false` neither reads nor writes the cache; a path keeps it in that folder. */
  cache?: boolean | string;
  fast?: boolean;
  pull?: PullContext;
  progress?: (message: string) => void;
}

interface Opened {
  git: Git;
  change: Change;
  settings: Settings;
}

export function cacheFolderOf(git: Git, cache: ReportOptions['cache']): string | undefined {
  if (cache === false) return undefined;
  return typeof cache === 'string' ? cache : join(git.commonDir, 'sounding-cache');
}

function graphBuilderFor(
  { git, change }: Pick<Opened, 'git' | 'change'>,
  options: ReportOptions,
): Promise<GraphBuilder> {
  return createGraphBuilder({
    cacheFolder: cacheFolderOf(git, options.cache),
    changedPaths: change.files.flatMap(({ path, oldPath }) => [path, oldPath ?? path]),
    progress: options.progress,
  });
}

async function subjectOf(change: Change, builder: GraphBuilder): Promise<Subject> {
  const graphs = { head: await builder.build(change.head), base: await builder.build(change.base) };
  return {
    change,
    graphs,
    sources: { base: openSources(change.base), head: openSources(change.head) },
    parses: new Parses(),
  };
}

export async function openSubject(
  opened: Pick<Opened, 'git' | 'change'>,
  options: ReportOptions = {},
): Promise<Subject> {
  const builder = await graphBuilderFor(opened, options);
  const subject = await subjectOf(opened.change, builder);
  await builder.save();
  return subject;
}

export async function assembleReport(opened: Opened, options: ReportOptions): Promise<FullReport> {
  const { git, change, settings } = opened;
  const risk = createRubric({ ...settings.risk, fast: options.fast ?? settings.risk.fast })(
    change.files,
  );
  const intent = readIntent(change, options.pull);
  const [builder, history] = await Promise.all([
    graphBuilderFor(opened, options),
    History.open(git, cacheFolderOf(git, options.cache)),
  ]);
  const estimator = new Estimator(history);
  // Git reads the history while this process reads the imports.
  const [subject] = await Promise.all([subjectOf(change, builder), estimator.readAhead(change)]);

  options.progress?.('Reading the code');
  const componentOf = findComponents(change, settings.components);
  const [likelihood, architecture, code, surfaces] = await Promise.all([
    estimator.estimate(change, intent.title),
    readArchitecture(subject, componentOf),
    readCodeFacts(subject),
    readSurfaceFacts(subject),
  ]);
  const contracts = [...code.contracts, ...surfaces.contracts].map(wordContract);
  const facts = { ...code, contracts };
  const concepts = groupConcepts(subject, facts).map((concept) => wordConcept(concept, facts));

  options.progress?.('Checking the docs');
  const [{ skipped: skippedDocs, ...docs }, redact] = await Promise.all([
    reviewDocs({ change, settings, contracts, pullBody: options.pull?.body }),
    createRedactor(change),
    builder.save(),
    history.save(),
  ]);

  const { target, label, slug, pullNumber, baseCommit, headCommit } = change;
  const unreadImports = subject.graphs.head.skipped.filter(
    ({ path }) => !path || change.kindOf(path) === 'source',
  );
  const unread = [
    change.skipped,
    code.skipped,
    surfaces.skipped,
    skippedDocs,
    unreadImports,
  ].flat();
  const ownDocuments = change.ownDocuments.map(({ path }) => path);
  const report: Draft = {
    generator: 'sounding',
    schemaVersion: 1,
    change: { target, label, slug, pullNumber, baseCommit, headCommit },
    intent,
    files: describeFiles(change, risk, componentOf),
    risk,
    likelihood,
    architecture,
    contracts,
    symbols: code.symbols,
    calls: code.calls,
    signals: code.signals,
    tests: code.tests,
    concepts,
    secrets: surfaces.secrets,
    owners: surfaces.owners,
    docs,
    ownDocuments: ownDocuments.length > 0 ? ownDocuments : undefined,
    skipped: firstOfEach(unread, ({ path, reason }) => path ?? reason),
  };
  // The last line of defence: whichever analysis quoted a secret, it does not leave here.
  return withFindings(maskStrings(report, redact));
}

function describeFiles(change: Change, risk: Score, componentOf: ComponentOf): ReportFile[] {
  const layers = new Map(
    risk.touchedLayers.flatMap(({ name, files }) => files.map((path) => [path, name] as const)),
  );
  return change.files.map(
    ({ path, oldPath, status, kind, binary, added, deleted, type, oldMode, mode }) => ({
      ...{ path, oldPath, status, kind, binary, added, deleted, type },
      ...(oldMode && mode && oldMode !== mode ? { oldMode, mode } : {}),
      layer: layers.get(path),
      component: kind === 'source' ? componentOf(path) : undefined,
    }),
  );
}
