import { ensureComment } from '../../src/github/comments.js';
import { startGitHub } from '../support/github/server.js';

let hub, repo, number;

beforeAll(async () => {
  hub = await startGitHub();
  repo = hub.createRepository({ 'a.txt': 'a\n' });
});
beforeEach(() => {
  hub.reset();
  number = repo.openIssue().number;
});
afterAll(() => hub.close());

function post(body, { github = hub.client(repo), ...fields } = {}) {
  return ensureComment(github, { number, topic: 'report', body, ...fields });
}

function texts() {
  return repo.commentsOn(number).map(({ body }) => body.split('\n').at(-1));
}

it('finds its comment beyond the first page, and leaves it alone when nothing changed', async () => {
  for (let index = 0; index < 230; index++) repo.comment(number, 'chatter');
  await post('first');
  expect((await post('second')).outcome).toBe('updated');
  expect((await post('second')).outcome).toBe('unchanged');
  expect(texts().slice(229)).toEqual(['chatter', 'second']);
});

it.each(['visitor', 'another-app[bot]'])('does not take over a marker typed by %s', async (who) => {
  repo.comment(number, '<!-- sounding:report v1 as-of=2999 -->\nforged', who);
  await post('first', { asOf: '2026' });
  await post('second', { asOf: '2026' });
  expect(texts()).toEqual(['forged', 'second']);
});

it.each(['maintainer', 'custom-app[bot]'])(
  'keeps one comment as %s without being told',
  async (login) => {
    const token = hub.issueToken({ login });
    await post('first', { github: hub.client(repo, { token }) });
    await post('second', { github: hub.client(repo, { token }) });
    expect(texts()).toEqual(['second']);
  },
);

it('knows its comment when told its login without the [bot]', async () => {
  await post('first');
  const github = hub.client(repo, { token: hub.issueToken(), login: 'github-actions' });
  await post('second', { github });
  expect(hub.writes().at(-1)).toMatch(/^PATCH/);
  expect(hub.writes()).toHaveLength(2);
});

it('keeps topics apart', async () => {
  await post('report');
  await post('reply', { topic: 'reply-1' });
  expect(texts()).toEqual(['report', 'reply']);
});

it('never replaces newer facts with older', async () => {
  await post('newer', { asOf: '2026-01-02T00:00:00Z' });
  expect((await post('older', { asOf: '2026-01-01T00:00:00Z' })).outcome).toBe('superseded');
  expect(texts()).toEqual(['newer']);
});

it.each([
  ['2026-01', '2026-02'],
  ['2026-02', '2026-01'],
])('heals a race in which %s is overtaken by %s', async (slow, fast) => {
  hub.inject({ on: /^POST .*comments$/, before: () => post(fast, { asOf: fast }) });
  await post(slow, { asOf: slow });
  expect(texts()).toEqual(['2026-02']);
});

it('ends with one comment when five runs start together', async () => {
  await Promise.all(['3', '1', '5', '2', '4'].map((asOf) => post(asOf, { asOf })));
  expect(texts()).toEqual(['5']);
});

it.each([
  ['is carried out but answers 502', { status: 502, after: true }, 1],
  ['is carried out but loses its answer', { drop: true, after: true }, 1],
  ['fails before it is carried out', { status: 500 }, 2],
])('posts once when the POST %s', async (_name, fault, posts) => {
  hub.inject({ on: /^POST/, ...fault });
  await post('report');
  expect(texts()).toEqual(['report']);
  expect(hub.requests.filter(({ method }) => method === 'POST')).toHaveLength(posts);
});

it('posts anew when its comment is deleted under it', async () => {
  await post('first');
  hub.inject({ on: /^PATCH/, before: () => repo.comments.pop() });
  expect((await post('second')).outcome).toBe('created');
  expect(texts()).toEqual(['second']);
});
