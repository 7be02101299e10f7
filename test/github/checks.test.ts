import { ensureCheck } from '../../src/github/checks.js';
import { startGitHub } from '../support/github/server.js';

let hub, repo;

beforeAll(async () => {
  hub = await startGitHub();
  repo = hub.createRepository({ 'a.txt': 'a\n' });
});
beforeEach(() => {
  hub.reset();
  repo.checks.length = 0;
});
afterAll(() => hub.close());

function check(amount, fields = {}) {
  const annotations = Array.from({ length: amount }, (_, index) => ({
    path: 'a.txt',
    line: index + 1,
    level: 'warning',
    title: 'Finding',
    message: 'Wrong.',
  }));
  const request = {
    commit: 'a'.repeat(40),
    conclusion: 'success',
    title: 'Title',
    summary: 'Text',
  };
  return ensureCheck(hub.client(repo), { ...request, annotations, ...fields });
}

function annotatedLines() {
  return repo.checks.map((run) => run.annotations.map(({ start_line }) => start_line));
}

const upTo120 = Array.from({ length: 120 }, (_, index) => index + 1);

it('sends annotations in batches, and none again on a second run', async () => {
  await check(120);
  await check(120, { conclusion: 'failure' });
  expect(annotatedLines()).toEqual([upTo120]);
  expect(repo.checks[0].conclusion).toBe('failure');
});

it.each([
  [/^POST/, true],
  [/^POST/, false],
  [/^PATCH/, true],
  [/^PATCH/, false],
])('doubles and loses nothing when %s answers 502 (carried out: %s)', async (on, after) => {
  hub.inject({ on, status: 502, after });
  await check(120);
  expect(annotatedLines()).toEqual([upTo120]);
});

it('carries on where an interrupted run stopped', async () => {
  hub.inject({ on: /^PATCH/, status: 500, times: 4 });
  await expect(check(120)).rejects.toMatchObject({ status: 500 });
  await check(120);
  expect(annotatedLines()).toEqual([upTo120]);
});

it('starts another run when earlier annotations no longer hold', async () => {
  await check(2);
  await check(1);
  expect(annotatedLines()).toEqual([[1, 2], [1]]);
});

it('fits a summary by bytes, without splitting a character', async () => {
  await check(0, { summary: `a${'深'.repeat(30_000)}` });
  expect(repo.checks[0].output.summary).toMatch(/^a深{21843}…$/);
});
