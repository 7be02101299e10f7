// npx tsx bench/patch-split.ts [--commits N] REPOSITORY…
// Stages each of the last N commits that edit three files or more on its parent, runs
// `sounding patch --split`, applies the series with plain git, and compares the trees.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { filesOfCommits, firstParentChain } from '../src/git/history.js';
import { withGit } from '../src/git/git.js';
import { sounding } from '../test/support/cli.js';
import { scratchFolder, TestRepository } from '../test/support/repository.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { commits: { type: 'string', default: '50' } },
});

for (const source of positionals) {
  const commits = await withGit(source, async (git) => {
    const chain = (await firstParentChain(git, 'HEAD', 1000)).filter(({ parent }) => parent);
    const files = await filesOfCommits(git, chain);
    return chain
      .filter(({ id }) => (files.get(id)?.length ?? 0) >= 3)
      .slice(0, Number(values.commits));
  });
  const scratch = scratchFolder();
  const clone = new TestRepository(join(scratch, 'clone'));
  execFileSync('git', ['clone', '--quiet', '--shared', '--no-checkout', source, clone.dir]);

  const tally = { same: 0, split: 0, patches: 0 };
  for (const { id, parent = '' } of commits) {
    clone.git('update-ref', '--no-deref', 'HEAD', parent);
    clone.git('read-tree', '--reset', '-u', id);
    const flags = ['--split', '--check', 'true', '--allow-secrets', '--format', 'json'];
    const run = await sounding(clone.dir, ['patch', ...flags, '--output', join(scratch, id)]);
    const paths: string[] =
      run.code === 0
        ? JSON.parse(run.stdout).patches.map(({ path }: { path: string }) => path)
        : [];

    clone.git('read-tree', '--reset', '-u', parent);
    for (const path of paths) clone.git('apply', '--index', '--whitespace=nowarn', path);
    const isSame = clone.git('write-tree') === clone.git('rev-parse', `${id}^{tree}`);
    console.error(
      `${id.slice(0, 7)} ${isSame ? `${paths.length} patches` : `FAILED ${run.stderr}`}`,
    );
    if (!isSame) process.exitCode = 1;
    tally.same += Number(isSame);
    tally.split += Number(paths.length > 1);
    tally.patches += paths.length;
  }
  console.log(
    `${source}: ${tally.same}/${commits.length} reassemble; ${tally.split} were split; ${tally.patches} patches in all`,
  );
  rmSync(scratch, { recursive: true });
}
