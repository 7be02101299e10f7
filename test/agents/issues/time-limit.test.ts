import { parse } from 'yaml';
import { timeLimitOf } from '../../../action/time-limit.js';
import { hireCrew } from '../../../src/jobs/waves/crew.js';
import { wavesFiles } from '../../../src/jobs/init/waves-setup.js';
import { runWaves } from '../../../src/jobs/waves/waves.js';
import { runAction } from '../../support/action.js';
import { registerApp } from '../../support/app/registered-app.js';
import { startGitHub } from '../../support/github/server.js';
import { Backlog, scriptedAgent } from '../../support/waves.js';

let hub;
beforeAll(async () => (hub = await startGitHub()));
beforeEach(() => hub.reset());
afterAll(() => hub.close());

function oneAtATime() {
  return new Backlog(hub, { dashboard: false, maxThreads: 1 });
}

/** Runs waves on a clock that `onLog` moves, by calling `halfway` or `end`. */
function runUntil(backlog, onLog) {
  const { repo, clone } = backlog.withLocalGit();
  const [closing, over] = [new AbortController(), new AbortController()];
  const clock = {
    halfway: () => closing.abort(),
    end() {
      closing.abort();
      over.abort();
    },
  };
  const job = {
    github: hub.client(repo),
    repo: clone.dir,
    log: (line) => onLog(line, clock),
  };
  const hiring = { command: scriptedAgent, sandbox: 'none', env: process.env, cwd: job.repo };
  return runWaves(job, {
    limit: { minutes: 50, advice: 'Split it.', closing: closing.signal, over: over.signal },
    hire: (settings) => hireCrew(hiring, settings),
  });
}

it('finishes its wave and starts no other once half the time is gone', async () => {
  const backlog = oneAtATime();
  for (const file of ['a.txt', 'b.txt']) backlog.task(file);
  const run = await runUntil(backlog, (line, clock) => line === '#1: coder' && clock.halfway());
  expect([backlog.proposed, backlog.label(2)]).toEqual([[1], 'ready']);
  expect(run.notes).toEqual([expect.stringContaining('within 50 minutes')]);
});

it('gives back an issue that started late, with its spend recorded', async () => {
  const backlog = oneAtATime();
  for (const file of ['a.txt', 'b.txt']) backlog.task(file);
  await runUntil(backlog, (line, clock) => line === '#2: coder' && clock.end());
  expect([backlog.proposed, backlog.label(2)]).toEqual([[1], 'ready']);
  const { spend } = JSON.parse(backlog.repo.bare.git('show', 'sounding/state:ledger.json'));
  expect(spend.map(({ unit }) => unit)).toEqual(['issue-1', 'issue-2']);
});

it('blocks an issue that a whole run was too short for', async () => {
  const backlog = oneAtATime();
  backlog.task('a.txt');
  await runUntil(backlog, (line, clock) => line === '#1: coder' && clock.end());
  expect(backlog.label(1)).toBe('blocked');
  expect(backlog.status(1)).toContain('limit of 50 minutes. Split it.');
});

it('delivers a proven change that there was no time to prove again', async () => {
  const backlog = oneAtATime();
  backlog.task('a.txt');
  const proofs = [() => backlog.repo.commitTo('main', { 'b.txt': 'b' }), (clock) => clock.end()];
  await runUntil(backlog, (line, clock) => line === '#1: proof' && proofs.shift()(clock));
  expect([backlog.proposed, proofs]).toEqual([[1], []]);
});

it.each([
  [{ 'github-token': 'ghs_job' }, undefined],
  [{ 'github-token': 'ghs_job', 'time-limit': 165 }, 165],
  [{ 'github-token': 'ghs_app' }, 50],
  [{ 'github-token': 'ghs_app', 'time-limit': 165 }, 50],
  [{ 'github-token': 'ghs_app', 'time-limit': 20 }, 20],
  [{ 'github-token': 'ghs_app', 'time-limit': 165, 'app-id': '1' }, 165],
  [{ 'github-token': 'github_pat_mine' }, undefined],
])('with %j, the Action works for %s minutes', (inputs, minutes) => {
  expect(timeLimitOf({ 'workflow-token': 'ghs_job', ...inputs })?.minutes).toBe(minutes);
});

it('has the workflow of `init` stop before its job is cancelled', () => {
  const job = parse(wavesFiles({ action: './' })[0].content).jobs.waves;
  expect([job.steps.at(-1).with['time-limit'], job['timeout-minutes']]).toEqual([165, 180]);
});

describe('the Action as an App', () => {
  let app;
  beforeAll(() => (app = registerApp(hub)));

  function run({ repo }, more) {
    const inputs = { 'agent-command': scriptedAgent, sandbox: 'none', 'app-id': app.id, ...more };
    return runAction(repo, { event: 'schedule', inputs, workspace: repo.checkout().dir });
  }

  it('renews a token that expires while the agent works, and keeps the key from it', async () => {
    const backlog = oneAtATime();
    app.install(backlog.repo);
    backlog.task('a.txt', { script: 'env | grep -c PRIVATE > a.txt' });
    hub.inject({
      on: ({ body }) => body?.labels?.[0] === 'sounding:running',
      before: () => app.issuedTokens.forEach((token) => hub.tokens.delete(token)),
    });
    const { code, commands } = await run(backlog, { 'app-key': app.privateKey });
    expect([code, backlog.pullFor(1).user.login]).toEqual([0, app.login]);
    expect(backlog.repo.bare.git('show', 'sounding/issue-1:a.txt')).toBe('0');
    expect(app.issuedTokens).toHaveLength(2);
    for (const token of app.issuedTokens) expect(commands('add-mask').join()).toContain(token);
  });

  it.each([
    [false, /"app-id" and "app-key" go together/],
    [true, /cannot reach acme.*installed there/],
  ])('says what is missing (a key is given: %s)', async (hasKey, message) => {
    const { code, commands } = await run(oneAtATime(), { 'app-key': hasKey ? app.privateKey : '' });
    expect([code, commands('error')]).toEqual([2, [expect.stringMatching(message)]]);
  });
});
