// npx tsx bench/app-intake.ts REPOSITORY [POSTGRES_URL] [--seconds N]
// The last 50 commits of REPOSITORY become pull requests, which are reviewed over and over.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { startApp } from '../test/support/app/app-process.js';
import { createDatabase } from '../test/support/app/postgres.js';
import { registerApp } from '../test/support/app/registered-app.js';
import { startGitHub } from '../test/support/github/server.js';
import setUp from '../test/support/global-setup.js';
import tearDown from '../test/support/global-teardown.js';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: 'string', default: '180' } },
});
const [source, postgresUrl] = positionals;
if (!source) throw new Error('Name a git repository.');
const seconds = Number(values.seconds);
const rate = 50;

/** GitHub's own example, so that deliveries have their real size. */
const example = createRequire(import.meta.url)('@octokit/webhooks-examples')
  .find(({ name }) => name === 'pull_request')
  .examples.find(({ action }) => action === 'synchronize');

function openPulls(repo) {
  repo.bare.git('fetch', '--quiet', resolve(source), '+HEAD:refs/heads/main');
  const commits = repo.bare.git('rev-list', '--first-parent', '-50', 'main').split('\n');
  return commits.map((commit, index) => {
    repo.bare.git('update-ref', `refs/heads/base-${index}`, `${commit}^`);
    repo.bare.git('update-ref', `refs/heads/head-${index}`, commit);
    return repo.openPull({ branch: `head-${index}`, base: `base-${index}` });
  });
}

function percentile(numbers: number[], share: number): number {
  const sorted = numbers.toSorted((a, b) => a - b);
  return Math.round(sorted[Math.ceil(sorted.length * share) - 1]);
}

setUp();
const hub = await startGitHub();
const app = registerApp(hub);
const repo = hub.createRepository({ 'README.md': '' });
app.install(repo);
const bodies = openPulls(repo).map((pull) => {
  const fields = { pull_request: { ...example.pull_request, ...pull } };
  return JSON.stringify({ ...example, ...app.payload(repo, 'synchronize', fields) });
});

const database = postgresUrl ? await createDatabase(postgresUrl) : undefined;
const server = await startApp(app, {
  env: {
    DATABASE_URL: database?.url ?? '',
    SOUNDING_SETTLE_SECONDS: '',
    SOUNDING_PUBLIC_URL: 'http://127.0.0.1',
  },
});
try {
  const memory: number[] = [];
  const sampler = setInterval(async () => {
    memory.push((await server.metric('process_resident_memory_bytes')) / 2 ** 20);
  }, 1000);
  const sender = fork(new URL('app-sender.ts', import.meta.url));
  sender.send({ url: app.webhookUrl, secret: app.secret, bodies, rate, seconds });
  const [answers] = await once(sender, 'message');
  clearInterval(sampler);

  const times = answers.map(({ ms }) => ms);
  const sixth = Math.floor(memory.length / 6);
  const result = {
    deliveries: answers.length,
    kilobytesEach: Math.round(bodies[0].length / 1024),
    refused: answers.filter(({ status }) => status !== 200).length,
    reportsMade: server.logs.filter(({ outcome }) => outcome === 'done').length,
    jobsFailed: server.logs.filter(({ outcome }) => outcome && outcome !== 'done').length,
    p50Ms: percentile(times, 0.5),
    p99Ms: percentile(times, 0.99),
    slowestMs: percentile(times, 1),
    medianMegabytesByPart: [0, 1, 2, 3, 4, 5].map((part) =>
      percentile(memory.slice(part * sixth, (part + 1) * sixth), 0.5),
    ),
  };
  console.log(result);
  process.exitCode = result.p99Ms < 200 && result.refused === 0 && result.reportsMade > 0 ? 0 : 1;
} finally {
  await server.stop();
  await database?.drop();
  await hub.close();
  tearDown();
}
