import { readProfile } from '../../git-tools/strategy/profile.js';
import { recommendStrategy, type Recommendation } from '../../git-tools/strategy/recommend.js';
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
  const headings = ['team', 'cadence', 'CI', 'process', 'current', 'score'];
  const rows = [
    ['', ...headings],
    ['out of', ...Object.values(weights).map((weight) => 100 * weight), 100],
    ...strategies.map(({ name, fit, score }) => [
      name,
      ...Object.entries(weights).map(([key, weight]) =>
        (100 * weight * fit[key as keyof typeof fit]).toFixed(1),
      ),
      score,
    ]),
  ];
  return rows
    .map(
      ([name, ...cells]) =>
        String(name).padEnd(12) + cells.map((cell) => String(cell).padStart(9)).join(''),
    )
    .join('\n');
}
