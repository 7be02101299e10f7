import { Tokens } from '../../src/app/tokens.js';
import { AppApi } from '../../src/github/app-api.js';
import { registerApp } from '../support/app/registered-app.js';
import { startGitHub } from '../support/github/server.js';

let hub, app, api, repo, sibling, installation, tokens, scope;

beforeAll(async () => {
  hub = await startGitHub();
  app = registerApp(hub);
  api = new AppApi(hub.apiUrl, async () => app.signJwt());
  [repo, sibling] = [1, 2].map(() => hub.createRepository({ 'a.txt': 'a' }));
});

beforeEach(() => {
  app.installations.clear();
  app.tokenSeconds = 3600;
  installation = app.install(repo, sibling);
  tokens = new Tokens(api);
  const repository = { id: repo.id, name: repo.fullName };
  scope = { installation: installation.id, repository, permissions: { contents: 'write' } };
});

afterAll(() => hub.close());

it('opens one repository, with the permissions that were asked for', async () => {
  expect(hub.tokens.get(await tokens.token(scope))).toMatchObject({
    repositories: [repo.fullName],
    permissions: { contents: 'write', metadata: 'read' },
  });
  expect(hub.tokens.get(await tokens.token(scope)).permissions.checks).toBeUndefined();
});

it('makes do with what an installation has granted', async () => {
  installation.permissions.contents = 'read';
  const granted = hub.tokens.get(await tokens.token(scope));
  expect([granted.repositories, granted.permissions.contents]).toEqual([[repo.fullName], 'read']);
});

it('keeps a token until it is refused or about to expire', async () => {
  const first = await tokens.token(scope);
  expect(await tokens.token(scope)).toBe(first);
  app.tokenSeconds = 500;
  const second = await tokens.token(scope, first);
  expect(new Set([first, second, await tokens.token(scope)]).size).toBe(3);
});

it('notices that a repository went private, even with a token in hand', async () => {
  expect((await tokens.repository(scope)).private).toBe(false);
  repo.private = true;
  expect((await tokens.repository(scope)).private).toBe(true);
});

it('follows a rename, also when another repository took the old name', async () => {
  await tokens.token(scope);
  scope.repository.name = sibling.fullName;
  expect((await tokens.repository(scope)).name).toBe(repo.fullName);
});

it.each([
  ['uninstalled', () => app.installations.clear()],
  ['suspended', () => (installation.suspended_at = hub.now())],
  ['removed from the installation', () => installation.repositories.shift()],
])('knows a repository as gone when %s', async (_how, change) => {
  change();
  expect(await tokens.repository(scope)).toBeUndefined();
});

it('does not take a rate limit for an uninstall', async () => {
  hub.inject({ on: /access_tokens/, status: 403, headers: { 'retry-after': '600' } });
  await expect(tokens.repository(scope)).rejects.toMatchObject({ status: 403 });
});

it('lists the repositories that scheduled jobs can run on', async () => {
  app.install(sibling).suspended_at = hub.now();
  expect(await api.installations()).toEqual([installation.id]);
  const names = (await api.repositoriesOf(installation.id)).map(({ name }) => name);
  expect(names).toEqual([repo.fullName, sibling.fullName]);
});

it.each([
  [0, 250, 3],
  [130, 120, 2],
  [250, 0, 1],
])('lists the deliveries since second %i: %i, from %i pages', async (since, listed, pages) => {
  app.attempts = Array.from({ length: 250 }, (_, second) => ({
    id: 2n ** 61n + BigInt(second),
    payload: {},
    delivered_at: new Date(second * 1000).toISOString(),
  }));
  hub.reset();
  const ids = (await api.deliveries(new Date(since * 1000))).map(({ id }) => id);
  const newestFirst = app.attempts.map(({ id }) => id).reverse();
  expect(ids.map(String)).toEqual(newestFirst.slice(0, listed).map(String));
  expect(hub.requests).toHaveLength(pages);
});
