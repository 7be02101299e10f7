import { sum } from '../../collections.js';
import { developBranch, strategyNames, type Profile, type StrategyName } from './profile.js';

const weights = {
  teamSize: 0.3,
  releaseCadence: 0.25,
  ciMaturity: 0.2,
  complexityBudget: 0.15,
  currentAlignment: 0.1,
};
type Dimension = keyof typeof weights;
export const dimensions = Object.keys(weights) as Dimension[];

type Range = readonly [least: number, most: number];

interface Strategy {
  tradeOff: Record<'gives' | 'needs' | 'costs', string>;
  team: { ideal: Range; workable: Range };
  daysBetweenReleases: { ideal: Range; workable: Range };
  /** Its fit for a project that tags no releases. */
  untagged: number;
  /** Out of 4: CI at all, on pull requests, running tests, deploying. */
  ci: number;
  /** Out of 3. */
  ceremony: number;
}

const strategies: Record<StrategyName, Strategy> = {
  'trunk-based': {
    tradeOff: {
      gives: 'one branch, and work that lands within a day',
      needs: 'fast CI, feature flags and prompt review',
      costs: 'two releases cannot be prepared side by side',
    },
    team: { ideal: [0, 3], workable: [0, 20] },
    daysBetweenReleases: { ideal: [0, 1], workable: [0, 7] },
    untagged: 0.9,
    ci: 4,
    ceremony: 1,
  },
  'github-flow': {
    tradeOff: {
      gives: 'a reviewed pull request for each change, on branches that last a few days',
      needs: 'a protected default branch and CI on pull requests',
      costs: 'it has no place to stabilise or maintain a release',
    },
    team: { ideal: [4, 10], workable: [0, 50] },
    daysBetweenReleases: { ideal: [1, 14], workable: [0, 45] },
    untagged: 0.8,
    ci: 2,
    ceremony: 2,
  },
  'git-flow': {
    tradeOff: {
      gives: 'release and hotfix branches for versions that are supported side by side',
      needs: 'two protected branches, CI on each, and a release routine that everybody knows',
      costs: 'the most merging, and the slowest feedback',
    },
    team: { ideal: [10, 20], workable: [5, Infinity] },
    daysBetweenReleases: { ideal: [21, Infinity], workable: [14, Infinity] },
    untagged: 0.1,
    ci: 2,
    ceremony: 3,
  },
};

function fitOf(value: number, { ideal, workable }: Strategy['team']): number {
  if (value >= ideal[0] && value <= ideal[1]) return 1;
  return value >= workable[0] && value <= workable[1] ? 0.6 : 0.1;
}

/** How much process the project can carry, out of 3. */
function budgetOf({ teamSize, longLived, mergedShare }: Profile): number {
  if (teamSize >= 10 || (teamSize >= 5 && longLived.length > 0)) return 3;
  return teamSize >= 3 || mergedShare >= 0.3 ? 2 : 1;
}

/** Each from 0 to 1. */
function fitsOf(name: StrategyName, profile: Profile): Record<Dimension, number> {
  const wanted = strategies[name];
  const { ci, releases } = profile;
  const maturity = [ci.files.length > 0, ci.onPullRequests, ci.runsTests, ci.deploys].filter(
    Boolean,
  ).length;
  const days = profile.daysBetweenReleases;
  const single = releases > 0 ? 0.6 : wanted.untagged;
  const distance = Math.abs(strategyNames.indexOf(name) - strategyNames.indexOf(profile.current));
  return {
    teamSize: fitOf(profile.teamSize, wanted.team),
    releaseCadence: days === undefined ? single : fitOf(days, wanted.daysBetweenReleases),
    ciMaturity: Math.min(1, maturity / wanted.ci),
    complexityBudget: 1 - Math.max(0, wanted.ceremony - budgetOf(profile)) / 2,
    currentAlignment: 1 - distance / 2,
  };
}

/** Out of 100, the best first. A tie goes to what the project already does. */
function scoreStrategies(profile: Profile) {
  return strategyNames
    .map((name) => {
      const fit = fitsOf(name, profile);
      const score = Math.round(100 * sum(dimensions.map((each) => weights[each] * fit[each])));
      return { name, score, fit, ...strategies[name].tradeOff };
    })
    .sort((a, b) => b.score - a.score || b.fit.currentAlignment - a.fit.currentAlignment);
}

function ciSteps({ ci }: Profile, target: StrategyName): string[] {
  if (ci.files.length === 0) return ['Set up CI that runs the tests on every pull request.'];
  return [
    ci.runsTests ? '' : 'Run the tests in CI; no step that does was found.',
    ci.onPullRequests ? '' : 'Run CI on pull requests too.',
    ci.deploys || target !== 'trunk-based' ? '' : 'Release from CI on each merge.',
  ].filter(Boolean);
}

function switchSteps({ current, longLived }: Profile, target: StrategyName): string[] {
  if (current === target) return [];
  const develop = longLived.find((name) => developBranch.test(name)) ?? 'develop';
  if (target === 'git-flow') {
    return [
      `Create \`${develop}\` from the default branch, and aim pull requests at it.`,
      'Protect both branches, and run CI on `release/*` and `hotfix/*` too.',
      'Write down how a release is cut, tagged and merged back.',
    ];
  }
  const leaving = [
    'Start new branches from the main branch, and merge them back there.',
    `Merge what is left on \`${develop}\`, then delete it.`,
    'Release from the main branch, by tag.',
  ];
  const arriving =
    target === 'github-flow'
      ? ['Protect the default branch: require a pull request, a review and passing CI.']
      : [
          'Hide unfinished work behind feature flags.',
          'Keep pull requests under 200 lines, and review them within four hours.',
          'Turn on auto-merge once CI passes.',
        ];
  return current === 'git-flow' ? [...leaving, ...arriving] : arriving;
}

export type Recommendation = ReturnType<typeof recommendStrategy>;

export function recommendStrategy(profile: Profile) {
  const scored = scoreStrategies(profile);
  const recommended = scored[0]?.name ?? profile.current;
  // What is missing for the recommended strategy, and how to get there from the current one.
  const migration = [...ciSteps(profile, recommended), ...switchSteps(profile, recommended)];
  return { profile, recommended, weights, strategies: scored, migration };
}
