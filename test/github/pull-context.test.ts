import { readPullIntent } from '../../src/github/pull-context.js';
import { readPull } from '../../src/github/pulls.js';
import { parseRemoteUrl } from '../../src/github/environment.js';
import { lookUpPull } from '../../src/jobs/change/look-up-pull.js';
import { startGitHub } from '../support/github/server.js';
import { createRepository } from '../support/repository.js';

let hub, repo, pull;

const issues = [
  { number: 2, title: 'Totals are wrong', closes: true },
  { number: 1, title: 'Plan for the cart', closes: false },
];
const comments = [
  { author: 'maintainer', body: 'Why?' },
  { author: 'contributor', body: 'Rounding.' },
];

beforeAll(async () => {
  hub = await startGitHub();
  repo = hub.createRepository({ 'a.txt': 'a\n' });
  for (const title of ['Plan for the cart', 'Totals are wrong', 'Unrelated'])
    repo.openIssue({ title });
  const body = 'Part of #1. Closes #2. See #99, other/repo#3 and `#3`.\n<!-- like #3 -->';
  pull = repo.openPull({ files: { 'a.txt': 'b\n' }, body });
  const { id } = repo.reviewComment(4, { path: 'a.txt', resolved: true, ...comments[0] });
  repo.reviewComment(4, { path: 'a.txt', in_reply_to_id: id, ...comments[1] });
  repo.reviewComment(4, { path: 'a.txt', body: '<!-- sounding:suggestion v1 ab -->\nFix.' });
});
beforeEach(() => hub.reset());
afterAll(() => hub.close());

async function intent(github = hub.client(repo)) {
  return readPullIntent(github, await readPull(github, 4));
}

it('reads linked issues, threads and its own login in one request', async () => {
  const github = hub.client(repo, { token: hub.issueToken({ login: 'custom[bot]' }) });
  const { context, gaps } = await intent(github);
  expect(context.issues).toEqual(issues);
  expect(context.threads).toEqual([{ path: 'a.txt', resolved: true, comments }]);
  expect([gaps, github.login, hub.requests.length]).toEqual([[], 'custom[bot]', 2]);
});

it('says what it cannot know without GraphQL', async () => {
  hub.inject({ on: /graphql/, status: 404 });
  const { context, gaps } = await intent();
  expect(context.issues).toEqual(issues);
  expect(context.threads).toEqual([{ path: 'a.txt', resolved: false, comments }]);
  expect(gaps).toEqual([expect.stringContaining('shown as open')]);
});

describe('a target on the command line', () => {
  let clone;
  beforeAll(() => {
    clone = repo.checkout().dir;
  });

  function env() {
    return { GITHUB_API_URL: hub.apiUrl, GITHUB_TOKEN: hub.issueToken() };
  }

  it('is left alone unless it names a pull request', async () => {
    expect(await lookUpPull('main', env(), clone)).toBeUndefined();
  });

  it("is looked up in the clone's own repository", async () => {
    expect(await lookUpPull('#4', env(), clone)).toMatchObject({
      pull: { number: 4, headCommit: pull.head.sha, baseBranch: 'main' },
      context: { issues },
      remote: undefined,
    });
  });

  it('is fetched from the repository that its URL names', async () => {
    const fork = createRepository();
    fork.git('remote', 'add', 'origin', `${hub.url}/contributor/fork.git`);
    expect((await lookUpPull(pull.html_url, env(), fork.dir)).remote).toBe(repo.cloneUrl);
  });

  it('falls back to git without a token', async () => {
    const found = await lookUpPull('#4', {}, clone);
    expect(found).toEqual({
      pull: { number: 4 },
      notes: [expect.stringContaining('GITHUB_TOKEN')],
    });
  });

  it('falls back to git, without credentials, when the token is refused', async () => {
    const found = await lookUpPull('#4', { ...env(), GITHUB_TOKEN: 'expired' }, clone);
    expect(found).toEqual({
      pull: { number: 4 },
      notes: [expect.stringContaining('Bad credentials')],
    });
  });

  it("does not ask one GitHub about another host's pull request", async () => {
    const variables = { GITHUB_SERVER_URL: hub.url, GITHUB_TOKEN: hub.issueToken() };
    const found = await lookUpPull(`https://git.example/${repo.fullName}/pull/4`, variables, clone);
    expect(found.notes).toEqual([expect.stringContaining('API of git.example')]);
    expect(hub.requests).toEqual([]);
  });
});

it.each([
  ['git@github.com:acme/shop.git', { host: 'github.com', repository: 'acme/shop' }],
  ['ssh://git@git.example:2222/acme/shop.js', { host: 'git.example', repository: 'acme/shop.js' }],
  ['https://me@github.com/acme/shop/', { host: 'github.com', repository: 'acme/shop' }],
  ['/srv/acme/shop.git', undefined],
  ['../acme/shop', undefined],
])('reads the remote %s', (url, expected) => {
  expect(parseRemoteUrl(url)).toEqual(expected);
});
