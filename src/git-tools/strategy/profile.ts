import { tally, unique } from '../../collections.js';
import { InputError } from '../../errors.js';
import { contributionsSince, datedRefs, readTrunk, type Contribution } from '../../git/activity.js';
import type { Git } from '../../git/git.js';
import { resolveCommit } from '../../git/refs.js';
import { shallowBoundary } from '../../git/remote.js';
import { readSnapshot, type Snapshot } from '../../git/snapshot.js';
import { ciPath } from '../commit/type.js';

export const strategyNames = ['trunk-based', 'github-flow', 'git-flow'] as const;
export type StrategyName = (typeof strategyNames)[number];

export interface Profile {
  /** People with a commit in the last 90 days of the history. */
  activeAuthors: number;
  /** The fewest of them who made four fifths of those commits. Passers-by are no team. */
  teamSize: number;
  /** Release tags in the last year of the history, and the median days between them. */
  releases: number;
  daysBetweenReleases?: number;
  branches: number;
  /** `develop`, and release, hotfix and maintenance branches. */
  longLived: string[];
  ci: { files: string[]; onPullRequests: boolean; runsTests: boolean; deploys: boolean };
  /** The share of recent commits on the checked-out branch that name a pull request or merge one. */
  mergedShare: number;
  current: StrategyName;
  shallow: boolean;
}

const day = 86_400;
const bot = /\[bot\]|\bbot\b|^(dependabot|renovate|github-actions|semantic-release)/i;
export const developBranch = /^(develop|development|dev)$/;
const releaseBranch = /^(release|hotfix|support|maint|stable)s?([/-]|$)|^v?\d+(\.\d+)*\.x$/;

/** Times count back from the newest commit, so that the answer does not depend on today's date. */
export async function readProfile(git: Git): Promise<Profile> {
  const head = await resolveCommit(git, 'HEAD');
  if (!head)
    throw new InputError('This repository has no commits to judge by. Commit something first.');
  const [refs, chain, snapshot, boundary] = await Promise.all([
    datedRefs(git),
    readTrunk(git, head, 100),
    readSnapshot(git, head),
    shallowBoundary(git),
  ]);
  const tips = refs.filter(({ name }) => !name.startsWith('refs/tags/'));
  const now = tips.reduce((latest, { time }) => Math.max(latest, time), chain[0]?.time ?? 0);
  const recent = await contributionsSince(git, now - 90 * day);
  const branches = unique(
    tips.map(({ name }) => name.replace(/^refs\/(heads|remotes\/[^/]+)\//, '')),
  );
  const longLived = branches.filter((name) => developBranch.test(name) || releaseBranch.test(name));

  const tagged = refs.filter(
    ({ name, time }) => /^refs\/tags\/.*\d/.test(name) && time > now - 365 * day,
  );
  const days = unique(tagged.map(({ time }) => Math.floor(time / day))).sort((a, b) => a - b);
  const gaps = days
    .slice(1)
    .map((each, at) => each - (days[at] ?? 0))
    .sort((a, b) => a - b);

  const merged = chain.filter(({ isMerge, subject }) => isMerge || /\(#\d+\)$/.test(subject));
  const mergedShare = Math.round((100 * merged.length) / chain.length) / 100;
  const hasTwoTrunks =
    branches.some((name) => developBranch.test(name)) &&
    branches.some((name) => /^(main|master)$/.test(name));
  const flow = mergedShare >= 0.3 ? 'github-flow' : 'trunk-based';
  return {
    ...teamOf(recent),
    releases: tagged.length,
    daysBetweenReleases: gaps[gaps.length >> 1],
    branches: branches.length,
    longLived,
    ci: await ciOf(snapshot),
    mergedShare,
    current: hasTwoTrunks ? 'git-flow' : flow,
    shallow: boundary.length > 0,
  };
}

function teamOf(commits: readonly Contribution[]): Pick<Profile, 'activeAuthors' | 'teamSize'> {
  const own = commits.filter(
    ({ name, email, isMerge }) => !isMerge && !bot.test(name) && !email.includes('[bot]'),
  );
  const nameByEmail = new Map(own.map(({ name, email }) => [email, name]));
  const counts = tally(own.map(({ email }) => nameByEmail.get(email)?.toLowerCase()));
  let [teamSize, covered] = [0, 0];
  for (const [, made] of counts) {
    if (covered >= 0.8 * own.length) break;
    teamSize += 1;
    covered += made;
  }
  return { activeAuthors: counts.length, teamSize };
}

async function ciOf(snapshot: Snapshot): Promise<Profile['ci']> {
  const files = [...snapshot.files.keys()].filter(
    (path) => ciPath.test(path) && /(\.ya?ml|Jenkinsfile)$/.test(path),
  );
  const texts = await Promise.all(files.map((path) => snapshot.text(path)));
  const text = texts.join('\n').replace(/^\s*#.*/gm, '');
  return {
    files,
    // Other services build every branch unless they are told not to.
    onPullRequests:
      /\b(pull_request|merge_group)/.test(text) ||
      files.some((path) => !path.startsWith('.github/')),
    runsTests: /\b(tests?|pytest|tox|nox|jest|vitest|rspec|nextest|mvnw? .*verify)\b/.test(text),
    deploys: /\b(deploy|publish|semantic-release|goreleaser)/i.test(text),
  };
}
