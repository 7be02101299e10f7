import { readCommitFiles } from '../../change/read-commits.js';
import { findRevision } from '../../change/revisions.js';
import { sum } from '../../collections.js';
import type { Git } from '../../git/git.js';
import type { ChainLink } from '../../git/history.js';
import { cacheFolderOf, type ReportOptions } from '../../report/assemble.js';
import { History } from '../../facts/risk/likelihood/history.js';
import { Estimator } from '../../facts/risk/likelihood/likelihood.js';
import { scoreOf } from '../../facts/risk/likelihood/model.js';
import type { Evidence } from '../../facts/risk/likelihood/signals.js';
import { weights } from '../../facts/risk/likelihood/weights.js';
import { createRubric } from '../../facts/risk/rubric.js';
import { levelOf } from '../../findings/level.js';
import { sensitiveChange } from '../../findings/rules/sensitive-change.js';
import type { Level } from '../../facts/risk/schema.js';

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

/** Bounds the patches in memory at once. */
const batchSize = 50;

/** The figures that a report would give each commit, in the order asked. */
export async function* scoreCommits(
  git: Git,
  ids: readonly string[],
  options: ScoreOptions = {},
): AsyncGenerator<CommitScore> {
  const history = await History.open(git, cacheFolderOf(git, options.cache));
  const estimator = new Estimator(history);

  async function linkOf(id: string): Promise<ChainLink> {
    const isCommit =
      /^[0-9a-f]{40,64}$/.test(id) && (await git.object(id))?.toString('latin1', 0, 5) === 'tree ';
    return history.link(isCommit ? id : (await findRevision(git, id, {})).commit);
  }

  // A mistyped id is refused before any line is printed.
  const asked: (ChainLink & { given: string })[] = [];
  for (const given of ids) asked.push({ given, ...(await linkOf(given)) });

  try {
    for (let start = 0; start < asked.length; start += batchSize) {
      options.progress?.(`Scoring: ${start} of ${asked.length} commits`);
      const batch = asked.slice(start, start + batchSize);
      for (const { step: link, files, settings } of await readCommitFiles(git, batch)) {
        const risk = createRubric(settings.risk)(files);
        const evidence = await estimator.evidenceFor({
          files,
          title: link.subject,
          baseCommit: link.parent,
        });
        const sources = files.filter(({ kind }) => kind === 'source');
        yield {
          id: link.given,
          total: risk.total,
          // The only rule that sets a level needs no code to be read.
          level: levelOf(risk, sensitiveChange({ risk })),
          likelihood: scoreOf(evidence, weights),
          linesAdded: sum(files.map(({ added }) => added)),
          sourceLinesAdded: sum(sources.map(({ added }) => added)),
          evidence,
        };
      }
    }
  } finally {
    await history.save();
  }
}
