import type { Change, ChangedFile } from '../../../change/change.js';
import { count } from '../../../text/phrases.js';
import type { Likelihood } from '../schema.js';
import { fileFootprint, purposeOf } from './footprint.js';
import { findHotspots, findMissingCompanions } from './habits.js';
import { isFollowed, type History } from './history.js';
import { Timeline } from './lines.js';
import { readSignals, reasonsFor, scoreOf } from './model.js';
import { gatherEvidence, lookBack, type Evidence } from './signals.js';
import { weights } from './weights.js';

/** The percentile compares with the changes to code among this many latest commits. */
const recentCommits = 200;
const leastComparable = 20;

/** How much history a whole report reads. */
const historyLength = recentCommits + lookBack;

type Scorable = Pick<Change, 'files' | 'baseCommit'> & { title: string };

function editsCode(files: readonly ChangedFile[]): boolean {
  return files.some(
    ({ path, kind, hunks }) => kind === 'source' && hunks.length > 0 && isFollowed(path),
  );
}

/** Estimates from history before a change only. One estimator serves any number of changes. */
export class Estimator {
  constructor(private readonly history: History) {}

  async readAhead({ files, baseCommit }: Change): Promise<void> {
    if (baseCommit && editsCode(files)) await this.history.from(baseCommit, historyLength);
  }

  async evidenceFor({ files, title, baseCommit }: Scorable): Promise<Evidence> {
    const kinds = new Map(files.map(({ path, kind }) => [path, kind]));
    const footprint = {
      purpose: purposeOf(title),
      files: files.map((file) => fileFootprint(file, isFollowed(file.path) ? file.hunks : [])),
    };
    const past =
      baseCommit && editsCode(files) ? await this.history.from(baseCommit, lookBack) : [];
    return gatherEvidence(footprint, {
      past: new Timeline(past),
      from: 0,
      kindOf: (path) => kinds.get(path) ?? 'source',
    });
  }

  async estimate(change: Change, title: string): Promise<Likelihood> {
    const evidence = await this.evidenceFor({ ...change, title });
    const score = scoreOf(evidence, weights);
    if (evidence.files.length === 0) {
      const note = 'It edits no program code, so history was not consulted.';
      return {
        score,
        percentile: 0,
        reasons: [],
        commits: 0,
        hotspots: [],
        missingCompanions: [],
        note,
      };
    }

    const past = change.baseCommit ? await this.history.from(change.baseCommit, historyLength) : [];
    const recent = past.slice(0, lookBack);
    const timeline = new Timeline(past);
    const others = past
      .slice(0, recentCommits)
      .map((other, index) =>
        gatherEvidence(other, { past: timeline, from: index + 1, kindOf: change.kindOf }),
      )
      .filter(({ files }) => files.length > 0);
    const lower = others.filter((other) => scoreOf(other, weights) < score).length;
    const enough = others.length >= leastComparable;
    return {
      score,
      percentile: enough ? Math.floor((100 * lower) / others.length) : null,
      reasons: reasonsFor(evidence, enough ? others.map(readSignals) : [], weights),
      commits: recent.length,
      hotspots: findHotspots(evidence, recent),
      missingCompanions: findMissingCompanions(change, recent),
      note: enough ? undefined : this.#whyUnranked(others.length),
    };
  }

  #whyUnranked(comparable: number): string {
    if (this.history.namesOnly)
      return 'This partial clone lacks the history of its lines, so the change is not ranked.';
    return `Too little history to rank this change: ${count(comparable, 'recent change')} to code, where ${leastComparable} are needed.`;
  }
}
