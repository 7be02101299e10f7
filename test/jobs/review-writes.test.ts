import { reviewPull } from '../../src/jobs/review/review.js';
import { readWrite, startGitHub } from '../support/github/server.js';
import { newLogin, shop } from '../support/shop.js';

let hub;

beforeAll(async () => {
  hub = await startGitHub();
});
beforeEach(() => hub.reset());
afterAll(() => hub.close());

function review(repo, request = {}, job = {}) {
  const base = { github: hub.client(repo), repo: repo.bare.dir, cache: false };
  return reviewPull({ ...base, ...job }, { number: 1, ...request });
}

describe('suggestions', () => {
  const filler = Array.from({ length: 6 }, (_, index) => `Paragraph ${index}.\n\n`).join('');
  const page = '# Shop\n\nSee the [guide](docs/Guide.md).\n';

  it('are posted for lines in the diff only, and never twice', async () => {
    const repo = hub.createRepository({
      ...shop,
      'docs/guide.md': '# Guide\n\nText.\n',
      'docs/old.md': `# Moved\n\n${filler}`,
      'docs/index.md': '# Index\n\nSee the [page](old.md).\n',
    });
    const moved = { 'docs/old.md': null, 'docs/new.md': `# Moved\n\n${filler}` };
    repo.openPull({ files: { 'README.md': page, ...moved } });
    hub.inject({ on: /^POST .*reviews/, status: 502, after: true });
    const { report, delivery } = await review(repo);
    expect(report.docs.findings.filter(({ suggestion }) => suggestion)).toHaveLength(2);
    expect(delivery.problems()).toEqual([]);
    expect(repo.checks[0].annotations.map(({ path }) => path).sort()).toEqual([
      'README.md',
      'docs/index.md',
    ]);

    repo.push(1, { 'README.md': page.replace('\n\n', `\n\n${filler}`) });
    await review(repo);
    expect(repo.reviewComments).toMatchObject([{ path: 'README.md', line: 3, side: 'RIGHT' }]);
    expect(repo.reviewComments[0].body).toMatch(
      /\n```suggestion\nSee the \[guide\]\(docs\/guide\.md\)\.\n```$/,
    );
  });
});

describe('the committed record', () => {
  it('is pushed from a shallow checkout, does not count, and does not loop', async () => {
    const repo = hub.createRepository(shop, { private: true });
    const { head } = repo.openPull({ files: newLogin });
    const authored = head.sha;
    const job = { repo: repo.checkout(1).dir };
    const first = await review(repo, { commitRecord: true }, job);
    const recorded = head.sha;
    expect(repo.bare.git('diff', '--name-only', authored, recorded).split('\n')).toEqual([
      'docs/architecture/PR-1-design-record.md',
      'docs/architecture/PR-1-impact-radius.svg',
      'docs/architecture/PR-1-impact.md',
    ]);
    expect(repo.checks.map(({ head_sha }) => head_sha)).toEqual([authored, recorded]);

    const second = await review(repo, { commitRecord: true }, job);
    expect(head.sha).toBe(recorded);
    expect(second.report.risk).toEqual(first.report.risk);
    expect(second.report.files).toEqual(first.report.files);
    expect(second.report.intent).toEqual(first.report.intent);
    expect(second.report.docs).toEqual(first.report.docs);

    const later = repo.push(1, { 'src/auth/logout.ts': 'export function logout() {}\n' });
    await review(repo, { commitRecord: true }, job);
    expect(repo.bare.git('rev-parse', `${head.sha}^`)).toBe(later);
  });

  it.each([
    [
      'a file by a person',
      { 'docs/architecture/PR-1-impact.md': '# Mine\n' },
      {},
      /not written by/,
    ],
    ['a file where the folder should be', { 'docs/architecture': 'x\n' }, {}, /in the way/],
    ['a token that cannot push', {}, { contents: 'read' }, /contents: write/],
  ])('gives way to %s', async (_name, files, permissions, reason) => {
    const repo = hub.createRepository({ ...shop, ...files });
    const { head } = repo.openPull({ files: newLogin });
    const { sha } = head;
    const token = hub.issueToken({ permissions: { ...readWrite, ...permissions } });
    const { delivery } = await review(
      repo,
      { commitRecord: true },
      { github: hub.client(repo, { token }) },
    );
    expect(delivery.warnings).toEqual([expect.stringMatching(reason)]);
    expect([head.sha, repo.comments.length]).toEqual([sha, 1]);
  });

  it('does not bring back a commit that the author has just dropped', async () => {
    const repo = hub.createRepository(shop);
    const kept = repo.openPull({ files: newLogin }).head.sha;
    repo.push(1, { 'oops.txt': 'oops\n' });
    const branch = 'refs/heads/change-1';
    hub.inject({ on: /^POST .*labels/, before: () => repo.bare.git('update-ref', branch, kept) });
    const { delivery } = await review(repo, { commitRecord: true });
    expect(delivery.warnings).toEqual([expect.stringContaining('branch moved')]);
    expect(repo.bare.git('rev-parse', branch)).toBe(kept);
  });
});

it('links the HTML report that the host stores', async () => {
  const repo = hub.createRepository(shop);
  repo.openPull({ files: newLogin });
  const stored = [];
  async function storeHtml(html) {
    return `https://sounding.example/reports/${stored.push(html)}`;
  }
  await review(repo, {}, { storeHtml });
  expect(stored).toEqual([expect.stringMatching(/^<!doctype html>/i)]);
  expect(repo.comments[0].body).toContain('(https://sounding.example/reports/1)');
  expect(repo.checks[0].details_url).toBe('https://sounding.example/reports/1');
});

it('builds the docs when asked, with no token in reach of the build', async () => {
  const command = 'echo "token: ${GITHUB_TOKEN:-none}"; exit 3';
  const settings = JSON.stringify({ docs: { build: { command } }, review: { failOn: 'docs' } });
  const repo = hub.createRepository({ ...shop, '.github/sounding.yml': settings });
  repo.openPull({ files: { 'README.md': '# Shop\n\nNew text.\n' } });
  const logged = [];
  const env = { PATH: process.env.PATH, GITHUB_TOKEN: hub.issueToken() };
  const job = { repo: repo.checkout(1).dir, env, log: (line) => logged.push(line) };
  const { failed, report } = await review(repo, { buildDocs: true }, job);
  expect(failed).toEqual(['1 docs error']);
  expect(report.findings).toMatchObject([{ rule: 'build', severity: 'error' }]);
  expect(logged).toContain('token: none');
});
