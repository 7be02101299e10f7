import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { recommendStrategy } from '../../src/git-tools/strategy/recommend.js';
import { builtCli, sounding } from '../support/cli.js';
import { createRepository, lines, scratchFolder } from '../support/repository.js';
import { listedProcesses, until, untilEnded } from '../support/waiting.js';

function cart(factor, note = '') {
  return `export function total(price) {\n  return price * ${factor};\n}\n\n${lines(9)}${note}`;
}

let repo, status;
const ids = {};

beforeAll(() => {
  repo = createRepository();
  ids.origin = repo.commit(
    { 'cart.js': cart(1), 'cart.md': '1', 'old.sh': 'legacy_mode=1\n' },
    'Add a cart\n\nPeople buy several things.',
  );
  ids.tried = repo.commit({ 'cart.js': cart(3), 'cart.md': '3' }, 'Triple totals (#7)');
  ids.good = repo.commit(
    { 'cart.js': cart(1), 'cart.md': '1' },
    `Revert "Triple totals"\n\nThis reverts commit ${ids.tried}.`,
  );
  ids.moved = repo.commit(
    { 'cart.js': null, 'src/cart.js': cart(1), 'old.sh': null },
    'Move the cart',
  );
  ids.broken = repo.commit({ 'src/cart.js': cart(1, '// Broken\n') }, 'Break the build');
  repo.commit({ 'src/cart.js': cart(1) }, 'Mend the build');
  repo.git('switch', '--quiet', '--create', 'double');
  ids.culprit = repo.commit({ 'src/cart.js': cart(2) }, 'Double totals');
  repo.git('switch', '--quiet', 'main');
  repo.git(
    'merge',
    '--quiet',
    '--no-ff',
    '--message',
    'Merge pull request #9 from ann/double',
    'double',
  );
  repo.commit({ 'notes.md': 'One\n' }, 'Add notes');
  repo.write({
    'notes.md': 'Two\n',
    'check.sh':
      'grep -rq Broken --include=cart.js . && exit 125\ngrep -rq "price \\* 1" --include=cart.js .\n',
  });
  status = state();
});

afterEach(() => expect(state()).toBe(status));

function state() {
  return repo.git('status', '--short', '--branch') + repo.read('notes.md');
}

async function json(...args) {
  const { code, stdout, stderr } = await sounding(repo.dir, ['git', ...args, '--format', 'json']);
  return stdout ? { code, ...JSON.parse(stdout) } : { code, stderr };
}

describe('archaeology', () => {
  it('follows a file across its rename', async () => {
    const { origin, events, companions } = await json('archaeology', 'src/cart.js');
    expect(origin).toMatchObject({
      id: ids.origin,
      path: 'cart.js',
      why: 'People buy several things.',
    });
    expect(events.slice(1, 4)).toMatchObject([
      { pull: 7, revertedBy: ids.good, added: 1, deleted: 1 },
      { reverts: ids.tried },
      { status: 'renamed', oldPath: 'cart.js' },
    ]);
    expect(events.at(-1)).toMatchObject({ id: ids.culprit, pull: 9 });
    expect(companions).toEqual([{ path: 'cart.md', commits: 3 }]);
  });

  it('follows only the lines of a symbol', async () => {
    const { events } = await json('archaeology', 'total');
    expect(events.map(({ id }) => id)).toEqual([ids.origin, ids.tried, ids.good, ids.culprit]);
  });

  it.each(['old.sh', 'legacy_mode'])('finds %s, which is gone', async (name) => {
    expect((await json('archaeology', name)).events.map(({ id }) => id)).toEqual([
      ids.origin,
      ids.moved,
    ]);
  });

  it('reads a path from the current folder, and suggests one for a typo', async () => {
    const { stdout } = await sounding(join(repo.dir, 'src'), ['git', 'archaeology', 'cart.js']);
    expect(stdout).toMatch(/Origin: .* Add a cart[^]*Renamed from `cart.js` to `src\/cart.js`/);
    expect(await json('archaeology', 'src/crat.js')).toEqual({
      code: 2,
      stderr: expect.stringContaining('Did you mean "src/cart.js"?'),
    });
  });
});

describe('bisect', () => {
  it('finds and explains the culprit with an untracked script, past a commit that cannot be tested', async () => {
    const { code, culprit, trials } = await json(
      'bisect',
      '--good',
      ids.good,
      '--run',
      'sh check.sh',
      '--bad',
      'double',
    );
    expect(code).toBe(0);
    expect(culprit).toMatchObject({ id: ids.culprit, symbols: [{ name: 'total' }] });
    expect(trials).toContainEqual({ commit: ids.broken, verdict: 'skip' });
  });

  it('names every suspect when skips hide the culprit', async () => {
    const run =
      'grep -rq Broken --include=cart.js . && exit 125; test -f cart.js -o "$(git log -1 --format=%s)" = "Move the cart"';
    const { code, culprit, suspects } = await json('bisect', '--good', ids.good, '--run', run);
    expect([code, culprit]).toEqual([1, null]);
    expect(suspects.map(({ subject }) => subject).sort()).toEqual([
      'Break the build',
      'Mend the build',
    ]);
  });

  it.each([
    ['false', 'fails too'],
    ['true', 'passes the test'],
    ['exit 125', 'cannot be tested'],
    ['exit 139', 'stops the search'],
  ])('checks both ends of `%s` first', async (run, reason) => {
    expect(await json('bisect', '--good', ids.good, '--run', run)).toEqual({
      code: 2,
      stderr: expect.stringContaining(reason),
    });
  });

  it('asks when there is no command', async () => {
    const args = ['git', 'bisect', '--good', ids.good, '--bad', ids.broken];
    const { stdout } = await sounding(repo.dir, args, { input: 'good\nb\nwhat\nbad\n' });
    expect(stdout).toContain(`The first bad commit is ${ids.moved.slice(0, 7)}`);
    expect((await sounding(repo.dir, args)).code).toBe(2);
  });

  it('cleans up after Ctrl-C', async () => {
    const [where, pids] = ['where', 'pids'].map((name) => join(scratchFolder(), name));
    const run = `pwd > ${where}; echo $$ > ${pids}; sleep 600`;
    const args = [builtCli, 'git', 'bisect', '--good', ids.good, '--run', run];
    const child = spawn(process.execPath, args, {
      cwd: repo.dir,
      env: process.env,
      stdio: 'ignore',
    });
    await until(() => listedProcesses(pids).length > 0);
    child.kill('SIGINT');
    expect((await once(child, 'close'))[0]).toBe(130);
    await untilEnded(listedProcesses(pids));
    expect(existsSync(readFileSync(where, 'utf8').trim())).toBe(false);
  });
});

describe('strategy', () => {
  it('reads the authors, tags, branches and CI of a repository', async () => {
    const team = createRepository({
      '.github/workflows/ci.yml': 'on: pull_request\njobs: {a: {steps: [{run: npm test}]}}\n',
    });
    for (const author of ['Ann <ann@example.com>', 'renovate[bot] <bot@example.com>']) {
      team.git('commit', '--quiet', '--allow-empty', '--message', 'Work', '--author', author);
    }
    team.git('tag', 'v1.0.0');
    team.git('branch', 'develop');
    const { stdout } = await sounding(team.dir, ['git', 'strategy']);
    expect(stdout).toMatch(
      /works like git-flow[^]*2 active authors[^]*1 tag[^]*runs tests, on pull requests/,
    );
    expect(stdout).toContain('Merge what is left on `develop`');
  });

  it.each([
    [
      'trunk-based',
      { teamSize: 2, daysBetweenReleases: 1, current: 'trunk-based', mergedShare: 0 },
    ],
    ['github-flow', { teamSize: 7, daysBetweenReleases: 7 }],
    ['git-flow', { teamSize: 18, daysBetweenReleases: 60 }],
  ])('recommends %s', (name, facts) => {
    const ci = { files: ['ci.yml'], onPullRequests: true, runsTests: true, deploys: true };
    const profile = {
      ci,
      releases: 6,
      longLived: [],
      mergedShare: 1,
      current: 'github-flow',
      ...facts,
    };
    expect(recommendStrategy(profile).recommended).toBe(name);
  });
});
