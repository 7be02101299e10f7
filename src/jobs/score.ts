import pLimit from 'p-limit';
import { readCommitFiles } from '../change/read-commit.js';
import { findRevision } from '../change/revisions.js';
import { createGraphBuilder } from '../code/build-graph.js';
import { sum } from '../collections.js';
import type { Git } from '../git/git.js';
import { cacheFolderOf, type ReportOptions } from '../report/assemble.js';
import { History } from '../risk/likelihood/history.js';
import { Estimator } from '../risk/likelihood/likelihood.js';
import { scoreOf } from '../risk/likelihood/model.js';
import type { Evidence } from '../risk/likelihood/signals.js';
import { weights } from '../risk/likelihood/weights.js';
import { createRubric } from '../risk/rubric.js';
import type { Level } from '../risk/schema.js';

export interface CommitScore {
  /** As it was given. */
  id: string;
  total: number;
  level: Level;
  likelihood: number;
  /** The baselines that the likelihood is measured against. */
  linesAdded: number;
  sourceLinesAdded: number;
  evidence: Evidence;
}

export type ScoreOptions = Pick<ReportOptions, 'cache' | 'progress'>;

/** Commits are read this far ahead, so that git and the model work at the same time. */
const batchSize = 32;

/** The figures that a report would give each commit, in the order asked. */
export async function* scoreCommits(git: Git, ids: readonly string[], options: ScoreOptions = {}): AsyncGenerator<CommitScore> {
  const cacheFolder = cacheFolderOf(git, options.cache);
  const history = await History.open(git, cacheFolder);
  const graphs = await createGraphBuilder({ cacheFolder });
  const estimator = new Estimator(git, history, graphs);
  const limit = pLimit(4);

  async function read(id: string) {
    const known = /^[0-9a-f]{40,64}$/.test(id) && (await git.object(id))?.toString('latin1', 0, 5) === 'tree ';
    const link = await history.link(known ? id : (await findRevision(git, id, {})).commit);
    return { id, link, ...(await readCommitFiles(git, link)) };
  }

  try {
    for (let start = 0; start < ids.length; start += batchSize) {
      options.progress?.(`Scoring: ${start} of ${ids.length} commits`);
      const batch = ids.slice(start, start + batchSize).map((id) => limit(() => read(id)));
      for (const result of await Promise.allSettled(batch)) {
        if (result.status === 'rejected') throw result.reason;
        const { id, link, files, settings } = result.value;
        const { total, level } = createRubric(settings.risk)(files);
        const evidence = await estimator.evidenceFor({ files, title: link.subject, baseCommit: link.parent });
        const linesAdded = sum(files.map(({ added }) => added));
        const sourceLinesAdded = sum(files.map(({ kind, added }) => (kind === 'source' ? added : 0)));
        yield { id, total, level, likelihood: scoreOf(evidence, weights), linesAdded, sourceLinesAdded, evidence };
      }
    }
  } finally {
    await Promise.all([history.save(), graphs.save()]);
  }
}
