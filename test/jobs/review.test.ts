import { parsePull } from '../../src/github/pulls.js';
import { publishReport } from '../../src/jobs/review/publish.js';
import { reviewPull } from '../../src/jobs/review/review.js';
import { readOnly, startGitHub } from '../support/github/server.js';
import { newLogin, shop, typoFix } from '../support/shop.js';

let hub;

beforeAll(async () => {
  hub = await startGitHub();
});
beforeEach(() => hub.reset());
afterAll(() => hub.close());

function withSettings(review) {
  return hub.createRepository({ ...shop, '.github/sounding.yml': JSON.stringify({ review }) });
}

/** The served repository stands in for an up-to-date mirror. */
function jobFor(repo, fields = {}) {
  return {
    github: hub.client(repo),
    repo: repo.bare.dir,
    remote: repo.bare.dir,
    cache: false,
    ...fields,
  };
}

function review(repo, request = {}, job = {}) {
  return reviewPull(jobFor(repo, job), { number: 1, ...request });
}

it('follows a pull request through pushes with one comment and one label', async () => {
  const repo = hub.createRepository(shop);
  repo.openPull({ files: typoFix, labels: ['risk:high'] });
  await review(repo);
  expect(repo.labelsOn(1)).toEqual(['risk:high', 'sounding:risk-A']);
  expect(repo.findLabel('sounding:risk-A').color).toBe('0e8a16');

  repo.push(1, newLogin);
  hub.reset();
  await review(repo);
  expect(hub.requests.length).toBeLessThanOrEqual(10);
  expect(repo.comments.map(({ body }) => body)).toEqual([expect.stringContaining('Level B')]);
  expect(repo.labelsOn(1)).toEqual(['risk:high', 'sounding:risk-B']);

  hub.reset();
  await review(repo);
  expect(hub.writes()).toEqual([expect.stringMatching(/^PATCH .*check-runs/)]);
  expect(repo.checks).toHaveLength(2);
});

it('lets an older run check its own commit and touch nothing else', async () => {
  const repo = hub.createRepository(shop);
  const pull = repo.openPull({ files: typoFix });
  const announced = parsePull(hub.client(repo), pull);
  repo.push(1, newLogin);
  await review(repo);

  hub.reset();
  const { report, delivery } = await review(repo, { announced });
  expect([report.risk.level, delivery.superseded]).toEqual(['A', true]);
  expect(hub.writes()).toEqual([expect.stringMatching(/check-runs$/)]);
  expect(repo.checks[1].head_sha).toBe(announced.headCommit);
});

it('yields to a newer run that finishes while it is analysing', async () => {
  const repo = hub.createRepository(shop);
  repo.openPull({ files: typoFix });
  async function overtake() {
    repo.push(1, newLogin);
    await review(repo);
  }
  hub.inject({ on: /graphql/, before: overtake });
  await review(repo);
  expect(repo.comments.map(({ body }) => body)).toEqual([expect.stringContaining('Level B')]);
  expect(repo.labelsOn(1)).toEqual(['sounding:risk-B']);
});

it('takes its settings from the tip of the base branch, never from the pull request', async () => {
  const repo = hub.createRepository(shop);
  repo.openPull({ files: { ...newLogin, '.github/sounding.yml': 'review: { check: false }\n' } });
  const settings = 'review: { comment: false, failOn: [B], labels: { B: careful, C: careful } }\n';
  repo.commitTo('main', { '.github/sounding.yml': settings });
  await review(repo);
  expect([repo.comments, repo.labelsOn(1)]).toEqual([[], ['careful']]);
  expect(repo.checks).toMatchObject([{ conclusion: 'failure' }]);
});

it.each([
  [{ commentFrom: 'B' }, {}],
  [{ drafts: false }, { draft: true }],
])(
  'stays quiet with %j until asked, and then keeps the comment current',
  async (settings, pull) => {
    const repo = withSettings(settings);
    repo.openPull({ files: typoFix, ...pull });
    await review(repo);
    expect([repo.comments.length, repo.checks.length]).toEqual([0, 1]);
    await review(repo, { requested: true });
    const head = repo.push(1, { 'NOTES.md': '# Notes\n\nNone.\n' });
    await review(repo);
    expect(repo.comments.map(({ body }) => body)).toEqual([expect.stringContaining(head)]);
  },
);

it('still reviews what a merged pull request changed', async () => {
  const repo = hub.createRepository(shop);
  repo.openPull({ files: typoFix });
  repo.merge(1);
  expect((await review(repo)).report.files).toMatchObject([{ path: 'README.md' }]);
});

it('says so when the base branch cannot be reached', async () => {
  const repo = hub.createRepository(shop);
  repo.openPull({ files: typoFix });
  const remote = `${hub.url}/acme/gone.git`;
  const { check } = await review(repo, {}, { remote });
  expect(check.summary).toContain('The base branch could not be read');
  const shallow = review(repo, {}, { remote, repo: repo.checkout().dir });
  await expect(shallow).rejects.toThrow(/cannot be fetched \(.*not found.*contents: read/);
});

it('fails the check with the reason when the settings are wrong', async () => {
  const repo = withSettings({ coment: false });
  repo.openPull({ files: typoFix });
  await expect(review(repo)).rejects.toThrow('Did you mean "comment"?');
  expect(repo.checks).toMatchObject([
    { conclusion: 'failure', output: { summary: expect.stringContaining('review.coment') } },
  ]);
});

it('finishes the other writes during an outage, and then asks to be tried again', async () => {
  const repo = hub.createRepository(shop);
  repo.openPull({ files: typoFix });
  hub.inject({ on: /^POST .*comments/, status: 503, times: 8 });
  await expect(review(repo)).rejects.toMatchObject({ status: 503 });
  const { delivery } = await review(repo, { tolerateOutage: true });
  expect(delivery.warnings).toEqual([expect.stringContaining('did not take the comment')]);
  await review(repo);
  expect([repo.comments.length, repo.checks.length, repo.labelsOn(1).length]).toEqual([1, 1, 1]);
});

describe('publishing a report from a fork', () => {
  let repo, pull, other, report;

  beforeAll(async () => {
    repo = hub.createRepository(shop);
    pull = repo.openPull({ files: newLogin, fork: true });
    other = repo.openPull({ files: typoFix });
    const github = hub.client(repo, { token: hub.issueToken({ permissions: readOnly }) });
    ({ report } = await review(repo, {}, { github }));
  });

  function publish(json, headCommit = report.change.headCommit) {
    const run = { headCommit, headBranch: pull.head.ref, headRepository: 'contributor/fork' };
    return publishReport(jobFor(repo), { json, ...run });
  }

  function edited(change) {
    return JSON.stringify({ ...report, change: { ...report.change, ...change } });
  }

  it.each([
    ['cut short', () => publish(edited({}).slice(0, 99)), /not JSON/],
    [
      'of another version',
      () => publish(JSON.stringify({ ...report, schemaVersion: 2 })),
      /schemaVersion/,
    ],
    ['about another commit', () => publish(edited({ headCommit: other.head.sha })), /run's commit/],
    [
      "aimed at somebody else's pull request",
      () => publish(edited({ pullNumber: 2, headCommit: other.head.sha }), other.head.sha),
      /not for the branch of #2/,
    ],
  ])('refuses one %s', async (_name, attempt, reason) => {
    await expect(attempt()).rejects.toThrow(reason);
    expect(hub.writes()).toEqual([]);
  });

  it('keeps its text as text', async () => {
    const skipped = [{ reason: '@maintainer fixes #2 <img src=x> [go](https://example.com)' }];
    await publish(JSON.stringify({ ...report, skipped }));
    expect(repo.comments[0].body).toContain('maintainer');
    expect(repo.comments[0].body).not.toMatch(/@maintainer|#2\b|<img|\]\(https:\/\/example/);
  });

  it('drops one that a push has outdated', async () => {
    repo.push(1, typoFix);
    expect(await publish(edited({}))).toBeUndefined();
    expect(hub.writes()).toEqual([]);
  });
});
