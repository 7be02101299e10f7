// Times the whole report beside dependency-cruiser on the base and the head, interleaved.
// Usage: npm run bench -- DIR [COMMIT] [--rounds N]
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { cli, measure, median, type Measurement } from './measure.js';

const { values, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '3' } },
  allowPositionals: true,
});
if (positionals.length === 0) throw new Error('Usage: npm run bench -- DIR [COMMIT] [--rounds N]');
const repo = resolve(process.env.INIT_CWD ?? '.', positionals[0]);
const peer = fileURLToPath(
  new URL('../node_modules/dependency-cruiser/bin/dependency-cruise.mjs', import.meta.url),
);
const scratch = mkdtempSync(join(tmpdir(), 'sounding-bench-'));

function git(args: string[], env = {}): string {
  return execFileSync('git', args, {
    cwd: repo,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  }).trim();
}

/** A change to docs alone would need no graph, and so would flatter Sounding. */
function latestCodeChange(): string {
  const code = ['src', 'lib', 'packages'].flatMap((folder) => [`${folder}/*.ts`, `${folder}/*.js`]);
  const log = ['log', '-1', '--first-parent', '--format=%H'];
  return git([...log, '--grep=^feat', '--', ...code]) || git([...log, '--', '*.ts', '*.js']);
}

/** The peer needs files on disk. Writing them is not timed. */
function checkOut(commit: string, name: string): string {
  const env = { GIT_INDEX_FILE: join(scratch, `${name}.index`) };
  git(['read-tree', commit], env);
  git(['checkout-index', '--all', `--prefix=${join(scratch, name)}/`], env);
  return join(scratch, name);
}

function cruise(folder: string): Measurement {
  const sources = ['src', 'lib', 'packages'].find((name) => existsSync(join(folder, name))) ?? '.';
  const run = measure(
    [peer, '--no-config', '--ts-pre-compilation-deps', '--output-type', 'json', sources],
    folder,
  );
  if (JSON.parse(run.stdout).summary.totalDependenciesCruised === 0)
    throw new Error('The peer found no imports.');
  return run;
}

function report(commit: string, ...flags: string[]): Measurement {
  return measure([cli, 'analyze', commit, '--repo', repo, '--format', 'markdown', ...flags]);
}

try {
  const head = git(['rev-parse', positionals[1] ?? latestCodeChange()]);
  const base = git(['rev-parse', `${head}^`]);
  console.log(git(['show', '--shortstat', '--format=%h %s', head]), '\n');
  const trees = [checkOut(base, 'base'), checkOut(head, 'head')];

  // The parent's cache, as a report on a code change there would have left it.
  const primed = join(scratch, 'primed');
  report(base, '--cache-dir', primed);
  measure([cli, 'graph', base, '--repo', repo, '--cache-dir', primed]);

  const runs: Record<string, Measurement[]> = {
    'dependency-cruiser, base and head': [],
    'sounding, no cache': [],
    'sounding, parent cached': [],
  };
  const [peerRuns, coldRuns, warmRuns] = Object.values(runs);
  for (let round = 0; round < Number(values.rounds); round += 1) {
    const [first, second] = trees.map(cruise);
    peerRuns.push({
      seconds: first.seconds + second.seconds,
      megabytes: Math.max(first.megabytes, second.megabytes),
      stdout: '',
    });
    coldRuns.push(report(head, '--no-cache'));
    cpSync(primed, join(scratch, `cache-${round}`), { recursive: true });
    warmRuns.push(report(head, '--cache-dir', join(scratch, `cache-${round}`)));
    if (coldRuns[round].stdout !== warmRuns[round].stdout)
      throw new Error('The cache changed the report.');
  }

  const peerSeconds = median(peerRuns.map(({ seconds }) => seconds));
  for (const [name, measured] of Object.entries(runs)) {
    const seconds = median(measured.map((run) => run.seconds));
    const peak = Math.max(...measured.map((run) => run.megabytes));
    console.log(
      `${name.padEnd(36)}${seconds.toFixed(2).padStart(6)} s   ratio ${(seconds / peerSeconds).toFixed(3)}   peak ${peak.toFixed(0)} MB`,
    );
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
