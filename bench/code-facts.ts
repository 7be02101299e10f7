// npx tsx bench/code-facts.ts [REPOSITORY…]
// Times readCodeFacts on each repository's last 100 changes. With none, compares a change of 3,000
// files with one of 300: a ratio near 10 means that the cost is linear.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { readCodeFacts } from '../src/facts/code-facts.js';
import { withChange } from '../src/jobs/change/open-change.js';
import { openSubject } from '../src/report/assemble.js';
import { createRepository, scratchFolder } from '../test/support/repository.js';

const cache = scratchFolder();

/** Milliseconds of processor time, which other work on the machine disturbs less than it does the clock. */
function timeChange(repo: string, target: string): Promise<number> {
  return withChange({ repo, target }, async (opened) => {
    const subject = await openSubject(opened, { cache });
    const start = process.cpuUsage();
    await readCodeFacts(subject);
    const { user, system } = process.cpuUsage(start);
    return Math.round((user + system) / 1000);
  });
}

/** Every function gains a parameter, and is called through one barrel that exports them all. */
async function timeWideChange(size: number): Promise<number> {
  const numbers = Array.from({ length: size }, (_, index) => index);
  function modules(parameters: string): Record<string, string> {
    return Object.fromEntries(
      numbers.map((n) => {
        const next = `f${(n + 1) % size}`;
        const text = `import { ${next} } from './index';\nexport function f${n}(${parameters}) {\n  return ${next}(a);\n}\n`;
        return [`src/m${n}.ts`, text];
      }),
    );
  }
  const repository = createRepository({
    'package.json': JSON.stringify({ name: 'wide', main: 'dist/index.js' }),
    'src/index.ts': numbers.map((n) => `export * from './m${n}';\n`).join(''),
    ...modules('a: string'),
  });
  const time = await timeChange(repository.dir, repository.commit(modules('a: string, b: number')));
  rmSync(repository.dir, { recursive: true });
  return time;
}

const repositories = process.argv.slice(2);
for (const repo of repositories) {
  const log = execFileSync('git', ['-C', repo, 'rev-list', '--first-parent', '-n', '100', 'HEAD']);
  const times: number[] = [];
  for (const commit of log.toString().trim().split('\n'))
    times.push(await timeChange(repo, commit));
  times.sort((a, b) => a - b);
  const [median, high] = [0.5, 0.9].map((share) => times[Math.floor(times.length * share)]);
  console.log(`${repo}: median ${median} ms, 90th percentile ${high} ms, most ${times.at(-1)} ms`);
}
if (repositories.length === 0) {
  const [small, large] = [await timeWideChange(300), await timeWideChange(3000)];
  console.log(
    `300 files: ${small} ms; 3,000 files: ${large} ms; ratio ${(large / small).toFixed(1)}`,
  );
}
rmSync(cache, { recursive: true });
