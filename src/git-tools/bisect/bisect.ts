import { unique } from '../../collections.js';
import { InputError } from '../../errors.js';
import { editsOnTheWay, suspectsBetween } from '../../git/bisect.js';
import type { Git } from '../../git/git.js';
import type { Commit } from '../../git/log.js';
import { mergeBase } from '../../git/refs.js';
import type { Mismatch } from '../patch/lending/mismatch.js';

export type Verdict = 'good' | 'bad' | 'skip';

export interface Trial {
  commit: string;
  /** Which end it is, or the commit where the two ends part. */
  role?: 'good' | 'bad' | 'fork';
  /** How many commits are still suspect. */
  suspects?: number;
}

/** What was seen at one commit. */
export interface Observation {
  commit: Commit;
  verdict: Verdict;
  /** The dependencies that it asks for and was not given. */
  mismatches: readonly Mismatch[];
  /** Empty when somebody gave the verdict. */
  output: string;
}

export interface Search {
  /** One commit, unless skipped commits hide which of several it is. */
  suspects: string[];
  /** By commit, in the order of the trials. */
  seen: ReadonlyMap<string, Observation>;
}

/** Finds the first bad commit. It keeps no state in the repository, so there is none to reset. */
export async function bisect(
  git: Git,
  ends: Record<'good' | 'bad', string>,
  judge: (trial: Trial) => Promise<Observation>,
): Promise<Search> {
  const fork = await mergeBase(git, ends.good, ends.bad);
  if (ends.good === ends.bad)
    throw new InputError('--good and --bad are the same commit. Give an older --good.');
  if (fork === ends.bad) throw new InputError('--bad is an ancestor of --good. Swap the two.');
  if (!fork) {
    throw new InputError(
      '--good and --bad share no history here. In a shallow clone, run `git fetch --unshallow`.',
    );
  }

  const seen = new Map<string, Observation>();
  async function attempt(trial: Trial): Promise<Verdict> {
    const observation = seen.get(trial.commit) ?? (await judge(trial));
    seen.set(trial.commit, observation);
    return observation.verdict;
  }
  /** The files in which a judged commit asks for other dependencies than it was given. */
  function doubts(commit: string): string[] {
    return unique(seen.get(commit)?.mismatches.map(({ path }) => path) ?? []);
  }
  ensureEnd('good', ends.good, await attempt({ commit: ends.good, role: 'good' }));
  ensureEnd('bad', ends.bad, await attempt({ commit: ends.bad, role: 'bad' }));
  if (fork !== ends.good && (await attempt({ commit: fork, role: 'fork' })) !== 'good') {
    throw new InputError(
      `${fork.slice(0, 7)}, where the two ends part, is not good, so --good may hold a fix that --bad lacks. Give an ancestor of --bad.`,
    );
  }

  const good = [ends.good];

  async function narrow(bad: string): Promise<{ bad: string; suspects: string[] }> {
    let skipsInRow = 0;
    for (;;) {
      const suspects = await suspectsBetween(git, good, bad);
      const untried = suspects.filter((id) => id !== bad && seen.get(id)?.verdict !== 'skip');
      // A commit that cannot be tested tends to have such neighbours, so each skip moves further off.
      const commit = untried[Math.floor(untried.length * (1 - 0.7 ** (skipsInRow % 8)))];
      if (!commit) return { bad, suspects };
      const verdict = await attempt({ commit, suspects: suspects.length });
      if (verdict === 'good') good.push(commit);
      if (verdict === 'bad') bad = commit;
      skipsInRow = verdict === 'skip' ? skipsInRow + 1 : 0;
    }
  }

  /** A later commit that passes shows that a failure was not the one that is sought. */
  async function laterPass(failed: string): Promise<string | undefined> {
    const edits = await editsOnTheWay(git, failed, ends.bad, doubts(failed));
    for (const commit of spread(edits)) {
      const suspects = (await suspectsBetween(git, good, ends.bad)).length;
      const verdict = await attempt({ commit, suspects });
      if (verdict === 'good') return commit;
      if (verdict === 'bad' && doubts(commit).length === 0) break;
    }
    return undefined;
  }

  for (;;) {
    const { bad, suspects } = await narrow(ends.bad);
    const passing = doubts(bad).length > 0 ? await laterPass(bad) : undefined;
    if (!passing) return { suspects, seen };
    good.push(passing);
  }
}

/** The first, second, fourth, eighth and so on, and the last. */
function spread(commits: readonly string[]): string[] {
  return commits.filter(
    (_, at) => Number.isInteger(Math.log2(at + 1)) || at === commits.length - 1,
  );
}

function ensureEnd(end: 'good' | 'bad', commit: string, verdict: Verdict): void {
  if (verdict === end) return;
  const name = `The ${end} end, ${commit.slice(0, 7)},`;
  if (verdict === 'skip') throw new InputError(`${name} cannot be tested. Give another --${end}.`);
  throw new InputError(
    end === 'good'
      ? `${name} fails the test too. Give an older --good, or check the test.`
      : `${name} passes the test. Give a --bad that fails, or check the test.`,
  );
}
