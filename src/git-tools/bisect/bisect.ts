import { InputError } from '../../errors.js';
import { editsOnTheWay, suspectsBetween } from '../../git/bisect.js';
import type { Git } from '../../git/git.js';
import { mergeBase } from '../../git/refs.js';

export type Verdict = 'good' | 'bad' | 'skip';

export interface Trial {
  commit: string;
  /** Which end it is, or the commit where the two ends part. */
  role?: 'good' | 'bad' | 'fork';
  /** How many commits are still suspect. */
  suspects?: number;
}

export interface Search {
  /** One commit, unless skipped commits hide which of several it is. */
  suspects: string[];
  trials: { commit: string; verdict: Verdict }[];
}

export interface Ends {
  good: string;
  bad: string;
}

/**
 * Finds the first bad commit. It keeps no state in the repository, so there is none to reset.
 * `doubts` names the files in which a judged commit asks for other dependencies than it was given.
 */
export async function bisect(
  git: Git,
  ends: Ends,
  judge: (trial: Trial) => Promise<Verdict>,
  doubts: (commit: string) => string[],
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

  const verdicts = new Map<string, Verdict>();
  async function attempt(trial: Trial): Promise<Verdict> {
    const verdict = verdicts.get(trial.commit) ?? (await judge(trial));
    verdicts.set(trial.commit, verdict);
    return verdict;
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
      const untried = suspects.filter((id) => id !== bad && verdicts.get(id) !== 'skip');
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
    if (passing) good.push(passing);
    else
      return { suspects, trials: [...verdicts].map(([commit, verdict]) => ({ commit, verdict })) };
  }
}

/** The first, second, fourth, eighth and so on, and the last. */
function spread(commits: readonly string[]): string[] {
  return commits.filter(
    (_, at) => Number.isInteger(Math.log2(at + 1)) || at === commits.length - 1,
  );
}

function ensureEnd(end: keyof Ends, commit: string, verdict: Verdict): void {
  if (verdict === end) return;
  const name = `The ${end} end, ${commit.slice(0, 7)},`;
  if (verdict === 'skip') throw new InputError(`${name} cannot be tested. Give another --${end}.`);
  throw new InputError(
    end === 'good'
      ? `${name} fails the test too. Give an older --good, or check the test.`
      : `${name} passes the test. Give a --bad that fails, or check the test.`,
  );
}
