// Times the git commands of 24 units at 12 threads, started through git/launcher.ts and directly.
// Usage: npx tsx bench/git-shells.ts REPOSITORY...
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import pLimit from 'p-limit';
import { withGit, type Git } from '../src/git/git.js';
import { Quarantine } from '../src/git/quarantine.js';
import { createRef, recordCommit } from '../src/git/record.js';
import { WorkTree } from '../src/git/work-tree.js';
import { withScratch } from '../src/system/scratch.js';
import { median } from './measure.js';

const [units, threads, rounds] = [24, 12, 5];
const author = { name: 'Bench', email: 'bench@example.com' };

async function runUnit(quarantine: Quarantine, base: string, folder: string, id: string) {
  mkdirSync(folder);
  const checkout = await WorkTree.checkOut(quarantine, folder, base);
  writeFileSync(join(checkout.path, `${id}.txt`), id);
  const tree = await checkout.capture();
  await quarantine.changes(base, tree);
  const request = { tree, parents: [base], message: id, author };
  const commit = await recordCommit(quarantine.quickGit, request);
  await quarantine.admit(commit, base);
  await createRef(quarantine.quickSource, `refs/heads/bench/${id}`, commit);
}

async function timeUnits(git: Git, folder: string, shells: boolean): Promise<number> {
  const quarantine = await Quarantine.open(git, join(folder, 'quarantine'));
  if (!shells) Object.assign(quarantine, { quickGit: quarantine.git, quickSource: git });
  const base = await git.text(['rev-parse', 'HEAD']);
  const ids = Array.from({ length: units }, (_, index) => `u${index}`);
  const started = performance.now();
  await pLimit(threads).map(ids, (id) => runUnit(quarantine, base, join(folder, id), id));
  return (performance.now() - started) / 1000;
}

function timeRound(source: string, shells: boolean): Promise<number> {
  return withScratch('sounding-bench-', (folder) => {
    const clone = join(folder, 'repository');
    execFileSync('git', ['clone', '--quiet', '--shared', '--bare', resolve(source), clone]);
    return withGit(clone, (git) => timeUnits(git, folder, shells));
  });
}

for (const source of process.argv.slice(2)) {
  const [through, direct]: number[][] = [[], []];
  for (let round = 0; round < rounds; round++) {
    // Whichever goes second finds the disk busier, so they take turns.
    for (const shells of round % 2 ? [false, true] : [true, false]) {
      (shells ? through : direct).push(await timeRound(source, shells));
    }
  }
  const [a, b] = [through, direct].map((times) => median(times).toFixed(2));
  console.log(`${source}: ${a} s through the shells, ${b} s directly (median of ${rounds})`);
}
