import { parse } from 'yaml';
import { ensureLabel } from '../../src/github/labels.js';
import { Delivery } from '../../src/jobs/review/delivery.js';
import { reviewWorkflows } from '../../src/jobs/init/workflows.js';
import { startGitHub } from '../support/github/server.js';

const wanted = { name: 'sounding:risk-A', color: '0e8a16', description: 'Risk level A' };
let hub, repo;

beforeAll(async () => (hub = await startGitHub()));
beforeEach(() => {
  hub.reset();
  repo = hub.createRepository({});
  repo.openIssue();
});
afterAll(() => hub.close());

/** Resolves to the warnings of a review. */
async function label(permissions) {
  const github = hub.client(repo, { token: hub.issueToken({ permissions }) });
  const delivery = new Delivery();
  const choice = { number: 1, current: [], family: [wanted.name], wanted };
  await delivery.write('label', () => ensureLabel(github, choice));
  return delivery.problems();
}

it.each([403, 404, 422])('creates a label when adding it is refused with %i', async (status) => {
  hub.inject({ on: /^POST .*issues\/1\/labels$/, status });
  expect(await label({ issues: 'write' })).toEqual([]);
  expect(hub.writes()[0]).toBe(`POST /repos/${repo.fullName}/labels`);
  expect(repo.issues.get(1).labels).toEqual([wanted]);
});

it('names `issues: write` for a new label, and does without it for one that exists', async () => {
  const permissions = { pull_requests: 'write' };
  expect(await label(permissions)).toEqual([expect.stringContaining('needs `issues: write`')]);
  repo.labels.push(wanted);
  expect([await label(permissions), repo.labelsOn(1)]).toEqual([[], [wanted.name]]);
});

it('may create labels in every job that `init` writes for reviews', () => {
  const jobs = reviewWorkflows({ action: './' }).flatMap(({ content }) =>
    Object.values(parse(content).jobs),
  );
  expect(jobs.map(({ permissions }) => permissions.issues)).toEqual(['write', 'write', 'write']);
});
