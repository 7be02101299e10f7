// npx tsx bench/commit-types.ts [--skip N] REPOSITORY…
// Proposes a type and scope for each of the last 300 Conventional Commits, from its diff and the
// commits before it, and compares them with the author's.
import { parseArgs } from 'node:util';
import { precedentsRead, readPrecedents, winnerOf } from '../src/git-tools/commit/precedents.js';
import { chooseScope } from '../src/git-tools/commit/scope.js';
import { chooseType } from '../src/git-tools/commit/type.js';
import { readCommitFiles } from '../src/change/read-commits.js';
import { commitTypes } from '../src/config/sections/git.js';
import { withGit, type Git } from '../src/git/git.js';

const size = 300;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { skip: { type: 'string', default: '0' }, misses: { type: 'boolean' } },
});
const skip = Number(values.skip);

function share(hits: number, of: number): string {
  return `${hits}/${of} (${((100 * hits) / of).toFixed(1)}%)`;
}

function commonest(labels: readonly string[]): string {
  const best = winnerOf(labels.map((choice) => ({ choice, weight: 1 })));
  return `always "${best?.choice}" ${share(best?.weight ?? 0, labels.length)}`;
}

async function measure(git: Git): Promise<void> {
  const history = await readPrecedents(git, 'HEAD', 2 * (skip + size) + precedentsRead);
  const sample = history
    .filter(
      ({ conventional, files }) =>
        files.length > 0 && commitTypes.some((it) => it === conventional?.type),
    )
    .slice(skip, skip + size);

  const hits = { type: 0, scope: 0 };
  for (const { step, files } of await readCommitFiles(git, sample)) {
    const earlier = history.slice(history.indexOf(step) + 1).slice(0, precedentsRead);
    const { type, reason } = chooseType(files, earlier, commitTypes);
    hits.type += Number(type === step.conventional?.type);
    hits.scope += Number(chooseScope(files, type, earlier, []) === step.conventional?.scope);
    if (values.misses && type !== step.conventional?.type) {
      console.log(`${step.id.slice(0, 7)} ${type} (${reason}): ${step.header}`);
    }
  }
  const types = sample.map(({ conventional }) => conventional?.type ?? '');
  const scopes = sample.map(({ conventional }) => conventional?.scope ?? 'none');
  console.log(`${git.root}\n  type  ${share(hits.type, sample.length)}, ${commonest(types)}`);
  console.log(`  scope ${share(hits.scope, sample.length)}, ${commonest(scopes)}`);
}

for (const repo of positionals) await withGit(repo, measure);
