import { developBranch, type Profile, type StrategyName } from './profile.js';
import { scoreStrategies, weights, type Scored } from './scores.js';

interface TradeOff {
  gives: string;
  needs: string;
  costs: string;
}

export interface Recommendation {
  profile: Profile;
  recommended: StrategyName;
  weights: typeof weights;
  strategies: (Scored & TradeOff)[];
  /** What is missing for the recommended strategy, and how to get there from the current one. */
  migration: string[];
}

const tradeOffs: Record<StrategyName, TradeOff> = {
  'trunk-based': {
    gives: 'one branch, and work that lands within a day',
    needs: 'fast CI, feature flags and prompt review',
    costs: 'two releases cannot be prepared side by side',
  },
  'github-flow': {
    gives: 'a reviewed pull request for each change, on branches that last a few days',
    needs: 'a protected default branch and CI on pull requests',
    costs: 'it has no place to stabilise or maintain a release',
  },
  'git-flow': {
    gives: 'release and hotfix branches for versions that are supported side by side',
    needs: 'two protected branches, CI on each, and a release routine that everybody knows',
    costs: 'the most merging, and the slowest feedback',
  },
};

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

export function recommendStrategy(profile: Profile): Recommendation {
  const strategies = scoreStrategies(profile).map((each) => ({ ...each, ...tradeOffs[each.name] }));
  const recommended = strategies[0]?.name ?? profile.current;
  const migration = [...ciSteps(profile, recommended), ...switchSteps(profile, recommended)];
  return { profile, recommended, weights, strategies, migration };
}
