import { sum } from '../../collections.js';
import { strategyNames, type Profile, type StrategyName } from './profile.js';

export const weights = {
  teamSize: 0.3,
  releaseCadence: 0.25,
  ciMaturity: 0.2,
  complexityBudget: 0.15,
  currentAlignment: 0.1,
};
export type Dimension = keyof typeof weights;

export interface Scored {
  name: StrategyName;
  /** Out of 100. */
  score: number;
  /** Each from 0 to 1. */
  fit: Record<Dimension, number>;
}

type Range = readonly [least: number, most: number];

interface Needs {
  team: { ideal: Range; workable: Range };
  daysBetweenReleases: { ideal: Range; workable: Range };
  /** Its fit for a project that tags no releases. */
  untagged: number;
  /** Out of 4: CI at all, on pull requests, running tests, deploying. */
  ci: number;
  /** Out of 3. */
  ceremony: number;
}

const needs: Record<StrategyName, Needs> = {
  'trunk-based': {
    team: { ideal: [0, 3], workable: [0, 20] },
    daysBetweenReleases: { ideal: [0, 1], workable: [0, 7] },
    untagged: 0.9,
    ci: 4,
    ceremony: 1,
  },
  'github-flow': {
    team: { ideal: [4, 10], workable: [0, 50] },
    daysBetweenReleases: { ideal: [1, 14], workable: [0, 45] },
    untagged: 0.8,
    ci: 2,
    ceremony: 2,
  },
  'git-flow': {
    team: { ideal: [10, 20], workable: [5, Infinity] },
    daysBetweenReleases: { ideal: [21, Infinity], workable: [14, Infinity] },
    untagged: 0.1,
    ci: 2,
    ceremony: 3,
  },
};

function fitOf(value: number, { ideal, workable }: Needs['team']): number {
  if (value >= ideal[0] && value <= ideal[1]) return 1;
  return value >= workable[0] && value <= workable[1] ? 0.6 : 0.1;
}

/** How much process the project can carry, out of 3. */
function budgetOf({ teamSize, longLived, mergedShare }: Profile): number {
  if (teamSize >= 10 || (teamSize >= 5 && longLived.length > 0)) return 3;
  return teamSize >= 3 || mergedShare >= 0.3 ? 2 : 1;
}

function fitsOf(name: StrategyName, profile: Profile): Scored['fit'] {
  const wanted = needs[name];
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

/** The best first. A tie goes to what the project already does. */
export function scoreStrategies(profile: Profile): Scored[] {
  const dimensions = Object.keys(weights) as Dimension[];
  return strategyNames
    .map((name) => {
      const fit = fitsOf(name, profile);
      const score = Math.round(100 * sum(dimensions.map((each) => weights[each] * fit[each])));
      return { name, score, fit };
    })
    .sort((a, b) => b.score - a.score || b.fit.currentAlignment - a.fit.currentAlignment);
}
