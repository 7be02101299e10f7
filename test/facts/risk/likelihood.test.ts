import { execFileSync } from 'node:child_process';
import { areaUnderCurve } from '../../../src/facts/risk/likelihood/backtest.js';
import { Timeline, traceFile } from '../../../src/facts/risk/likelihood/lines.js';
import { reportOn } from '../../support/change.js';
import { sounding } from '../../support/cli.js';
import { createRepository, lines, TestRepository } from '../../support/repository.js';

/** Twelve rounds, in which one line of hot.ts is fixed along with its schema, and a calm file is added. */
function withHistory() {
  const commits = [
    [
      'chore: start',
      { 'src/hot.ts': 'export const limit = 0;\n', 'src/cold.ts': 'export const size = 0;\n' },
    ],
  ];
  for (let round = 1; round <= 12; round += 1) {
    commits.push([
      `fix: limit ${round}`,
      { 'src/hot.ts': `export const limit = ${round};\n`, 'limits.json': `${round}\n` },
    ]);
    commits.push([
      `feat: part ${round}`,
      { [`src/part${round}.ts`]: lines(3, `export const p${round}_`) },
    ]);
  }
  const stream = commits.flatMap(([subject, files], index) => [
    `commit refs/heads/main\ncommitter T <t@example.com> ${1_700_000_000 + index * 86_400} +0000\ndata <<END\n${subject}\nEND`,
    ...Object.entries(files).map(
      ([path, text]) => `M 100644 inline ${path}\ndata <<END\n${text}END`,
    ),
  ]);
  const repository = createRepository();
  execFileSync('git', ['fast-import', '--quiet'], {
    cwd: repository.dir,
    input: `${stream.join('\n')}\n`,
  });
  repository.git('checkout', 'main', '--', '.');
  return repository;
}

async function reportOf(repository, ...args) {
  return JSON.parse(
    (await sounding(repository.dir, ['analyze', '--format', 'json', ...args])).stdout,
  );
}

describe('with history', () => {
  let repository, cold, hot, report;
  beforeAll(async () => {
    repository = withHistory();
    cold = repository.commit({ 'src/cold.ts': 'export const size = 1;\n' }, 'feat: grow');
    hot = repository.commit({ 'src/hot.ts': 'export const limit = 99;\n' }, 'feat: raise');
    report = await reportOf(repository, hot);
  });

  it('ranks an edit of a much-fixed line above an equal edit elsewhere, and says why', async () => {
    expect(report.likelihood).toMatchObject({
      percentile: 100,
      hotspots: [{ path: 'src/hot.ts', changes: 12, fixes: 12 }],
      missingCompanions: [{ path: 'limits.json', with: 'src/hot.ts', together: 12, of: 12 }],
    });
    expect(report.likelihood.reasons[0]).toBe(
      '12 earlier fixes touched the lines that it edits in `src/hot.ts`.',
    );
    expect((await reportOf(repository, cold)).likelihood.percentile).toBeLessThan(20);
  });

  it('gives the same report with no cache, in a shallow clone, and after later fixes', async () => {
    const clone = new TestRepository();
    clone.git('clone', '--quiet', '--depth=1', `file://${repository.dir}`, '.');
    expect(await reportOf(clone, hot)).toEqual(report);
    repository.commit({ 'src/hot.ts': 'export const limit = 98;\n' }, 'fix: lower');
    expect(await reportOf(repository, hot, '--no-cache')).toEqual(report);
    expect(await reportOf(repository, hot)).toEqual(report);
  });

  it('scores commits from stdin as the report does', async () => {
    const row = [report.risk.total, report.risk.level, report.likelihood.score].join('\t');
    const { stdout } = await sounding(repository.dir, ['score', '--stdin'], {
      input: `\uFEFF${hot}\t1\r\n\r\n${hot.slice(0, 8)}\n`,
    });
    expect(stdout).toBe(`${hot}\t${row}\n${hot.slice(0, 8)}\t${row}\n`);
    expect(await sounding(repository.dir, ['score', hot, 'nowhere'])).toMatchObject({
      code: 2,
      stdout: '',
    });
  });

  it('backtests against the lines that later fixes replaced', async () => {
    const { stdout } = await sounding(repository.dir, [
      'backtest',
      cold,
      '--settle-days',
      '0',
      '--format',
      'json',
    ]);
    const { commits, neededFix, rankings } = JSON.parse(stdout);
    expect({ commits, neededFix }).toEqual({ commits: 25, neededFix: 11 });
    expect(rankings[0].auc).toBeGreaterThan(0.8);
    expect(rankings[1].auc).toBeLessThan(0.2);
    expect(await sounding(repository.dir, ['backtest', '--settle-days', '9999'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Too little history'),
    });
  });
});

it('says when there is too little history to rank', async () => {
  const { likelihood } = await reportOn({ 'a.ts': 'a();\n' }, { 'a.ts': 'b();\n' });
  expect(likelihood).toMatchObject({
    percentile: null,
    note: expect.stringContaining('Too little history'),
  });
});

it('follows a line across insertions, deletions and a rename to the change that wrote it', () => {
  const past = [
    {
      files: [
        {
          path: 'new.ts',
          oldPath: 'old.ts',
          status: 'renamed',
          edits: [
            [1, 0, 10],
            [5, 2, 0],
          ],
        },
      ],
    },
    { files: [{ path: 'old.ts', status: 'modified', edits: [[6, 1, 1]] }] },
    { files: [{ path: 'old.ts', status: 'modified', edits: [[7, 1, 1]] }] },
    { files: [{ path: 'old.ts', status: 'added', edits: [[1, 0, 30]] }] },
  ];
  const visits = traceFile(new Timeline(past), {
    from: 0,
    path: 'new.ts',
    ranges: [[15, 16]],
    lastWriter: true,
  });
  expect(visits.map(({ wroteLines }) => wroteLines)).toEqual([false, false, true, false]);
});

it('counts a tie as half in the area under the curve', () => {
  const outcomes = [
    [3, true],
    [1, true],
    [1, false],
    [0, false],
  ].map(([score, neededFix]) => ({ score, neededFix }));
  expect(areaUnderCurve(outcomes)).toBe(0.875);
});
