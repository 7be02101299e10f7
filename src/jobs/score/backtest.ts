import { readClassifier } from '../../change/read-change.js';
import { findRevision } from '../../change/revisions.js';
import { InputError } from '../../errors.js';
import type { Git } from '../../git/git.js';
import { readSnapshot } from '../../git/snapshot.js';
import { cacheFolderOf } from '../../report/assemble.js';
import { areaUnderCurve, caughtInTop, findFixed } from '../../facts/risk/likelihood/backtest.js';
import { History, type PastChange } from '../../facts/risk/likelihood/history.js';
import { count } from '../../text/phrases.js';
import { scoreCommits, type CommitScore, type ScoreOptions } from './score.js';

export interface BacktestRequest extends ScoreOptions {
  ref: string;
  commits: number;
  /** Younger commits have not had time to need their fix, and are left out. */
  settleDays: number;
}

export interface Backtest {
  commits: number;
  neededFix: number;
  rankings: { name: string; auc: number; caughtInTopFifth: number }[];
}

const longestHistory = 20_000;

/** With fewer of either outcome, the figures would be noise. */
const leastOfEach = 5;

const rankings: Record<string, (score: CommitScore) => number> = {
  likelihood: ({ likelihood }) => likelihood,
  'lines added': ({ linesAdded }) => linesAdded,
  'source lines added': ({ sourceLinesAdded }) => sourceLinesAdded,
  rubric: ({ total }) => total,
};

export async function backtest(git: Git, request: BacktestRequest): Promise<Backtest> {
  const { commit } = await findRevision(git, request.ref, request);
  const { kindOf } = await readClassifier(await readSnapshot(git, commit));
  const history = await History.open(git, cacheFolderOf(git, request.cache));
  const settledBefore = (await history.link(commit)).time - request.settleDays * 24 * 3600;

  async function readSample(length: number): Promise<Record<'changes' | 'sample', PastChange[]>> {
    request.progress?.(`Reading ${count(length, 'commit')} of history`);
    const changes = await history.from(commit, length);
    const sample = changes
      .filter(
        ({ time, files }) =>
          time <= settledBefore &&
          files.some(({ path, code }) => code > 0 && kindOf(path) === 'source'),
      )
      .slice(0, request.commits);
    const enough =
      sample.length === request.commits || changes.length < length || length >= longestHistory;
    return enough ? { changes, sample } : readSample(length * 2);
  }
  const { changes, sample } = await readSample(request.commits * 2);
  await history.save();

  const fixed = findFixed(changes, kindOf);
  const neededFix = sample.filter(({ id }) => fixed.has(id)).length;
  if (Math.min(neededFix, sample.length - neededFix) < leastOfEach) {
    throw new InputError(
      `Too little history for a backtest: of ${count(sample.length, 'change')} to code older than ${count(request.settleDays, 'day')}, ${neededFix} needed a fix, ` +
        `and at least ${leastOfEach} with and without one are needed. Lower --settle-days, or try again later.`,
    );
  }

  const scores: CommitScore[] = [];
  for await (const score of scoreCommits(
    git,
    sample.map(({ id }) => id),
    request,
  ))
    scores.push(score);
  return {
    commits: sample.length,
    neededFix,
    rankings: Object.entries(rankings).map(([name, rank]) => {
      const outcomes = scores.map((score) => ({
        score: rank(score),
        neededFix: fixed.has(score.id),
      }));
      return { name, auc: areaUnderCurve(outcomes), caughtInTopFifth: caughtInTop(outcomes, 0.2) };
    }),
  };
}
