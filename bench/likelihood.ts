// Fits the likelihood model's weights, and validates them by leaving one repository out.
// Usage: npx tsx bench/likelihood.ts [--write] REPO=LABELS.tsv REPO=LABELS.tsv ...
// Each line of a labels file is `commit<TAB>1` if the commit later needed a fix, else `commit<TAB>0`.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import { sum } from '../src/collections.js';
import { withGit } from '../src/git/git.js';
import { scoreCommits, type CommitScore } from '../src/jobs/score/score.js';
import { areaUnderCurve } from '../src/facts/risk/likelihood/backtest.js';
import { oddsOf, readSignals, scoreOf, type Weights } from '../src/facts/risk/likelihood/model.js';
import { signals } from '../src/facts/risk/likelihood/signals.js';

type Example = CommitScore & { neededFix: boolean };

/** Three repositories are few, so weights are pulled toward zero. */
const penalty = 10;
const steps = 4000;
const stepSize = 0.15;

async function readExamples(pair: string): Promise<{ name: string; examples: Example[] }> {
  const [repo = '', labelsFile = ''] = pair.split('=');
  const rows = readFileSync(labelsFile, 'utf8').trim().split('\n');
  const labels = new Map(rows.map((row) => row.trim().split('\t') as [string, string]));
  const examples: Example[] = [];
  const started = performance.now();
  await withGit(repo, async (git) => {
    for await (const score of scoreCommits(git, [...labels.keys()], { cache: false })) {
      examples.push({ ...score, neededFix: labels.get(score.id) === '1' });
    }
  });
  console.log(
    `${basename(repo)}: scored ${examples.length} commits in ${((performance.now() - started) / 1000).toFixed(0)} s with no cache`,
  );
  return { name: basename(repo), examples };
}

/** Gradient descent on the log loss. No weight may be negative, so no signal can excuse a change. */
function fit(examples: Example[]): Weights {
  const rows = examples
    .filter(({ evidence }) => evidence.files.length > 0)
    .map(({ evidence, neededFix }) => ({ reading: readSignals(evidence), neededFix }));
  const weights: Weights = {
    intercepts: { writing: -3, relapse: -3 },
    signals: Object.fromEntries(signals.map(({ name }) => [name, 0.1])),
  };
  for (let step = 0; step < steps; step += 1) {
    const slopes = {
      writing: 0,
      relapse: 0,
      signals: signals.map(({ name }) => penalty * weights.signals[name]),
    };
    for (const { reading, neededFix } of rows) {
      const odds = oddsOf(reading, weights);
      const all = odds.writing + odds.relapse;
      const slope = 1 / (1 + all) - Number(neededFix) / all;
      slopes.writing += slope * odds.writing;
      slopes.relapse += slope * odds.relapse;
      for (const [index, { term }] of signals.entries())
        slopes.signals[index] += slope * odds[term] * reading[index];
    }
    const rate = stepSize / rows.length;
    weights.intercepts.writing -= rate * slopes.writing;
    weights.intercepts.relapse -= rate * slopes.relapse;
    for (const [index, { name }] of signals.entries())
      weights.signals[name] = Math.max(0, weights.signals[name] - rate * slopes.signals[index]);
  }
  return weights;
}

function auc(examples: Example[], rank: (example: Example) => number): number {
  return areaUnderCurve(
    examples.map((example) => ({ score: rank(example), neededFix: example.neededFix })),
  );
}

const { values, positionals } = parseArgs({
  options: { write: { type: 'boolean' } },
  allowPositionals: true,
});
if (positionals.length < 2) throw new Error('Name at least two REPO=LABELS.tsv pairs.');
const repositories = [];
for (const pair of positionals) repositories.push(await readExamples(pair));

const table: Record<string, number[]> = {};
for (const { name, examples } of repositories) {
  const weights = fit(repositories.flatMap((other) => (other.name === name ? [] : other.examples)));
  table[name] = [
    auc(examples, ({ evidence }) => scoreOf(evidence, weights)),
    auc(examples, ({ linesAdded }) => linesAdded),
    auc(examples, ({ sourceLinesAdded }) => sourceLinesAdded),
    auc(examples, ({ total }) => total),
  ];
}
const rows = Object.values(table);
table.mean = rows[0].map((_, column) => sum(rows.map((row) => row[column])) / rows.length);
console.log(
  '\nAUC on the repository left out\tlikelihood\tlines added\tsource lines added\trubric',
);
for (const [name, row] of Object.entries(table))
  console.log([name, ...row.map((value) => value.toFixed(3))].join('\t'));

const fitted = JSON.stringify(
  fit(repositories.flatMap(({ examples }) => examples)),
  (_key, value) => (typeof value === 'number' ? Number(value.toFixed(3)) : value),
  2,
);
console.log(`\nFitted on all:\n${fitted}`);
if (values.write) {
  const file = new URL('../src/facts/risk/likelihood/weights.ts', import.meta.url);
  const source = `// Written by bench/likelihood.ts. Run that to change them.\nimport type { Weights } from './model.js';\n\nexport const weights: Weights = ${fitted};\n`;
  writeFileSync(
    file,
    await format(source, { ...(await resolveConfig(file)), parser: 'typescript' }),
  );
}
