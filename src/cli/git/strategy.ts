import { readProfile } from '../../git-tools/strategy/profile.js';
import {
  dimensions,
  recommendStrategy,
  type Recommendation,
} from '../../git-tools/strategy/recommend.js';
import { withGit } from '../../git/git.js';
import type { Call } from '../options.js';
import { printRedacted, renderForTerminal, type ToolFlags } from './present.js';

export async function run({ terminal, repo, flags }: Call<ToolFlags>): Promise<void> {
  const recommendation = recommendStrategy(await withGit(repo, readProfile));
  if (flags.format === 'json') return printRedacted(terminal, recommendation);
  const mergedPercent = Math.round(100 * recommendation.profile.mergedShare);
  const view = { ...recommendation, mergedPercent, table: tableOf(recommendation) };
  terminal.print(renderForTerminal(terminal, 'strategy', view));
}

function tableOf({ strategies, weights }: Recommendation): string {
  const rows = [
    ['', 'team', 'cadence', 'CI', 'process', 'current', 'score'],
    ['out of', ...dimensions.map((each) => String(100 * weights[each])), '100'],
    ...strategies.map(({ name, fit, score }) => [
      name,
      ...dimensions.map((each) => (100 * weights[each] * fit[each]).toFixed(1)),
      String(score),
    ]),
  ];
  return rows
    .map(
      ([name = '', ...cells]) => name.padEnd(12) + cells.map((cell) => cell.padStart(9)).join(''),
    )
    .join('\n');
}
