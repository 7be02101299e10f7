// Time and memory at the usual size, at ten times that, and past the limits, on generated repositories.
// Usage: npm run build && npx tsx bench/scale.ts
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cli, measure } from './measure.js';

type Files = [path: string, content: string][];

const scratch = mkdtempSync(join(tmpdir(), 'sounding-scale-'));

function repositoryOf(...commits: Files[]): string {
  const folder = mkdtempSync(join(scratch, 'repo-'));
  execFileSync('git', ['init', '--quiet', '--bare', '--initial-branch=main', folder]);
  const stream = commits.flatMap((files) => [
    'commit refs/heads/main\ncommitter Bench <bench@example.com> 1700000000 +0000\ndata 6\nChange\n',
    ...files.map(
      ([path, content]) =>
        `M 100644 inline ${path}\ndata ${Buffer.byteLength(content)}\n${content}\n`,
    ),
  ]);
  execFileSync('git', ['fast-import', '--quiet'], { cwd: folder, input: stream.join('') });
  return folder;
}

function pathOf(index: number): string {
  return `area${Math.floor(index / 100)}/module${index}`;
}

function moduleAt(index: number, changed = false): Files[number] {
  const imported = [...new Set([index - 1, index >> 1, index >> 3])].filter(
    (other) => other >= 0 && other < index,
  );
  const functions = [0, 1, 2, 3, 4].map(
    (
      part,
    ) => `export function run${index}_${part}(input: number${changed && part === 0 ? ', factor: number' : ''}): number {
  if (input < ${part}) throw new RangeError('too small');
  return [${imported.map((other) => `run${other}_0(input)`).join(', ')}].length;\n}\n`,
  );
  const imports = imported.map(
    (other) => `import { run${other}_0 } from '../${pathOf(other)}.js';\n`,
  );
  return [`src/${pathOf(index)}.ts`, [...imports, ...functions].join('')];
}

function modules(count: number, changed = false): Files {
  return Array.from({ length: count }, (_, index) => moduleAt(index, changed));
}

/** Every module imports three others, so the first 3,000 of 40,000 have some 24,000 importers. */
const sizes: [string, number, number][] = [
  ['300 of 4,000 files', 4000, 300],
  ['3,000 of 4,000 files', 4000, 3000],
  ['10 of 4,000 files', 4000, 10],
  ['10 of 40,000 files', 40_000, 10],
  ['3,000 of 40,000 files', 40_000, 3000],
];

const nesting = 20_000;
const excesses: [string, () => Files[]][] = [
  ['a 30 MB source file', () => [[], [['big.ts', 'export const a = 1;\n'.repeat(1_500_000)]]]],
  [
    '6,000 changed files',
    () => [
      [],
      Array.from({ length: 6000 }, (_, index) => [
        `a/${index}.ts`,
        `export const a${index} = 1;\n`,
      ]),
    ],
  ],
  [
    'code nested 20,000 deep',
    () => [
      [],
      ['deep.ts', 'deep.py'].map((path) => [
        path,
        `a = ${'('.repeat(nesting)}1${')'.repeat(nesting)}\n`,
      ]),
    ],
  ],
  [
    '1 MB of settings',
    () => [[['.github/sounding.yml', '# padding\n'.repeat(100_000)]], [['a.ts', 'a();\n']]],
  ],
  [
    'settings nested 20,000 deep',
    () => [
      [['.github/sounding.yml', `risk: ${'['.repeat(nesting)}${']'.repeat(nesting)}`]],
      [['a.ts', 'a();\n']],
    ],
  ],
];

try {
  for (const [name, total, changed] of sizes) {
    const repo = repositoryOf(modules(total), modules(changed, true));
    const { seconds, megabytes } = measure([
      cli,
      'analyze',
      'HEAD^0',
      '--repo',
      repo,
      '--no-cache',
      '--format',
      'markdown',
    ]);
    console.log(
      `${name.padEnd(30)}${seconds.toFixed(1).padStart(6)} s ${megabytes.toFixed(0).padStart(6)} MB`,
    );
  }

  console.log('\nPast the limits, with a 1 GB heap and 60 s:');
  for (const [name, commits] of excesses) {
    const args = [
      '--max-old-space-size=1024',
      cli,
      'analyze',
      'HEAD^0',
      '--repo',
      repositoryOf(...commits()),
      '--format',
      'markdown',
    ];
    const started = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      encoding: 'utf8',
      timeout: 60_000,
    });
    const said = status === 0 ? /Partial report.*/.exec(stdout)?.[0] : stderr.split('\n', 1)[0];
    console.log(
      `${name.padEnd(30)}${((performance.now() - started) / 1000).toFixed(1).padStart(6)} s   exit ${status}   ${said?.slice(0, 120)}`,
    );
    if (!said || (status !== 0 && status !== 2)) process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
