// Times `mesh run` on 24 independent units of 2 s at 12 threads. `xargs` shows the machine's noise.
// Usage: npm run build && npx tsx bench/mesh-run.ts [REPOSITORY]
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { newItem } from '../src/agents/plan/item.js';
import { PlanFile } from '../src/agents/plan/plan-file.js';
import { packageFile } from '../src/system/package-files.js';
import { scratchFolder } from '../test/support/repository.js';

const [units, threads, seconds, rounds, target] = [24, 12, 2, 3, 1.25];
const worker = `
if [ "$SOUNDING_ROLE" = coder ]; then sleep ${seconds}; echo done >"$SOUNDING_UNIT_ID.txt"; fi
echo '{"id":"'$SOUNDING_UNIT_ID'","decision":"accept","proof_status":"pass"}' >"$SOUNDING_RESULT_FILE"
`;

function timed(program: string, args: string[]): number {
  const started = performance.now();
  execFileSync(program, args, { stdio: 'pipe' });
  return (performance.now() - started) / 1000;
}

function makeRepository(repository: string, source: string | undefined): void {
  if (source) {
    execFileSync('git', ['clone', '--quiet', '--shared', '--bare', resolve(source), repository]);
    return;
  }
  execFileSync('git', ['init', '--quiet', repository]);
  writeFileSync(join(repository, 'README.md'), 'Bench\n');
  const git = ['-C', repository, '-c', 'user.name=Bench', '-c', 'user.email=bench@example.com'];
  execFileSync('git', [...git, 'add', '.']);
  execFileSync('git', [...git, 'commit', '--quiet', '--message', 'Start']);
}

/** The whole command, from its start to its exit. It throws unless every unit is delivered. */
async function timeRun(flags: string[]): Promise<number> {
  const folder = scratchFolder();
  const repository = join(folder, 'repository');
  makeRepository(repository, process.argv[2]);
  writeFileSync(join(folder, 'worker.sh'), worker);
  const plan = new PlanFile(join(folder, 'plan.jsonl'), { actor: 'bench' });
  const ids = Array.from({ length: units }, (_, index) => `u${index}`);
  await plan.update(() =>
    ids.map((id) =>
      newItem({ id, step: id, scope: [`${id}.txt`], validation: [`test -f ${id}.txt`] }),
    ),
  );
  try {
    return timed(process.execPath, [
      ...[packageFile('dist/cli.js'), 'mesh', 'run', '--repo', repository, '--file', plan.path],
      ...['--agent-command', `sh ${folder}/worker.sh`, '--max-threads', `${threads}`, ...flags],
    ]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const ideal = (units / threads) * seconds;
const alone = timed('sh', ['-c', `seq ${units} | xargs -P ${threads} -I _ sleep ${seconds}`]);
console.log(`Ideal: ${ideal} s; target: ${target} times that. xargs takes ${alone.toFixed(2)} s.`);
for (const sandbox of ['none', 'auto']) {
  for (const pipeline of ['lean', 'strict']) {
    const times = [];
    for (let round = 0; round < rounds; round++) {
      times.push(await timeRun(['--sandbox', sandbox, '--pipeline', pipeline]));
    }
    const median = times.sort((a, b) => a - b)[Math.floor(rounds / 2)] ?? NaN;
    const figures = `${median.toFixed(2)} s, ${(median / ideal).toFixed(2)} times`;
    console.log(`--sandbox ${sandbox} --pipeline ${pipeline}: ${figures} (median of ${rounds})`);
  }
}
