import { createGitHub } from '../../src/github/client.js';
import { isDenied, isTransient } from '../../src/github/errors.js';
import { readPull } from '../../src/github/pulls.js';
import { withGit } from '../../src/git/git.js';
import { remoteRef } from '../../src/git/remote.js';
import { readOnly, startGitHub } from '../support/github/server.js';

let hub, repo, pull, waits;

beforeAll(async () => {
  hub = await startGitHub({ enterprise: true });
  repo = hub.createRepository({ 'a.txt': 'a\n' }, { private: true });
  pull = repo.openPull({ files: { 'a.txt': 'b\n' } });
});
beforeEach(() => hub.reset());
afterAll(() => hub.close());

function client(options = {}) {
  waits = [];
  return hub.client(repo, { patience: { sleep: async (ms) => waits.push(ms) }, ...options });
}

function comment(github) {
  return github.rest.issues.createComment({ ...github.repo, issue_number: 1, body: 'Hello' });
}

it.each([
  ['https://api.github.com', 'https://github.com/a/b.git'],
  ['https://api.acme.ghe.com/', 'https://acme.ghe.com/a/b.git'],
  ['https://api.example.com/api/v3', 'https://api.example.com/a/b.git'],
])('finds the git server behind %s', (apiUrl, cloneUrl) => {
  expect(createGitHub({ apiUrl, repository: 'a/b' }).cloneUrl).toBe(cloneUrl);
});

it.each([
  [{ apiUrl: 'github.example', repository: 'a/b' }, /full http\(s\) URL/],
  [{ apiUrl: 'https://github.example', repository: 'a' }, /owner\/name/],
])('refuses %j', (options, message) => {
  expect(() => createGitHub(options)).toThrow(message);
});

it.each([
  ['server errors', { status: 502, times: 2 }, [500, 1000]],
  ['a lost connection', { drop: true }, [500]],
  ['429 with retry-after', { status: 429, headers: { 'retry-after': '7' } }, [7000]],
  ['403 with retry-after', { status: 403, headers: { 'retry-after': '3' } }, [3000]],
  ['a secondary limit', { status: 403, message: 'You exceeded a secondary rate limit' }, [60_000]],
])('waits out %s', async (_name, fault, expected) => {
  hub.inject({ on: /pulls/, ...fault });
  expect((await readPull(client(), 1)).headCommit).toBe(pull.head.sha);
  expect(waits).toEqual(expected);
});

it('gives up after four tries', async () => {
  hub.inject({ on: /pulls/, status: 503, times: 9 });
  await expect(readPull(client(), 1)).rejects.toMatchObject({ status: 503 });
  expect(hub.requests).toHaveLength(4);
});

it('does not wait an hour for the quota, and does not mistake it for a missing permission', async () => {
  const reset = String(Math.round(Date.now() / 1000) + 3600);
  const headers = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': reset };
  hub.inject({ on: /pulls/, status: 403, headers });
  const error = await readPull(client(), 1).catch((failure) => failure);
  expect([isDenied(error), isTransient(error), waits]).toEqual([false, true, []]);
});

it('asks once when the token lacks a permission', async () => {
  const github = client({ token: hub.issueToken({ permissions: readOnly }) });
  expect(isDenied(await comment(github).catch((error) => error))).toBe(true);
  expect(hub.requests).toHaveLength(1);
});

it('never repeats a POST that may have been carried out', async () => {
  hub.inject({ on: /^POST/, status: 502, after: true });
  await expect(comment(client())).rejects.toMatchObject({ status: 502 });
  expect(hub.requests).toHaveLength(1);
});

it('renews an expired token, for the API and then for git', async () => {
  let current = 'expired';
  const github = client({
    token: async ({ renew }) => (renew ? (current = hub.issueToken()) : current),
  });
  await readPull(github, 1);
  expect(hub.requests.map(({ status }) => status)).toEqual([401, 200]);
  const head = await withGit(
    repo.checkout(1).dir,
    (git) => remoteRef(git, github.cloneUrl, 'refs/pull/1/head'),
    await github.gitEnv(),
  );
  expect(head).toBe(pull.head.sha);
});

it('reads but does not write in a dry run', async () => {
  const github = client({ dryRun: true });
  await comment(github);
  await github.graphql('mutation { a }');
  const variables = { ...github.repo, number: 1 };
  expect(await github.graphql('query PullContext', variables)).toHaveProperty('viewer.login');
  expect(github.withheld).toEqual([
    `POST /api/v3/repos/${repo.fullName}/issues/1/comments`,
    'POST /api/graphql',
  ]);
  expect(hub.requests).toHaveLength(1);
});
