import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { projectRoot, sounding } from '../support/cli.js';
import { createRepository } from '../support/repository.js';

const caller = "import { send } from './index.js';\nsend('a');\n";
let repository, first, second;

async function analyze(target, ...flags) {
  const { stdout } = await sounding(repository.dir, ['analyze', target, '--no-cache', ...flags]);
  return JSON.parse(stdout);
}

beforeAll(async () => {
  repository = createRepository({
    'package.json': '{"name":"post","main":"index.ts"}',
    'index.ts': 'export function send(text: string) {}\nexport function stamp() {}\n',
    'my [app].ts': caller,
  });
  repository.git('switch', '--create', 'work');
  repository.commit({
    'index.ts': 'export function send(text: string, to: string) {}\n',
    'migrations/1.sql': 'DROP TABLE letters;\n',
    'unread.ts': 'export function ( {',
  });
  first = await analyze('work', '--format', 'json');
  repository.commit({
    'index.ts': '// Posts a letter.\n\nexport function send(text: string, to: string) {}\n',
    'my [app].ts': `// Starts here.\n${caller}`,
    'README.md': '# Post\n\n[Gone](gone.md)\n',
  });
  second = await analyze('work', '--format', 'json');
});

function places({ findings }) {
  return findings.map(({ rule, path, line }) => `${rule} ${path}:${line ?? ''}`);
}

it('keeps the ids of findings that a push only moves', () => {
  expect(places(first)).toEqual([
    'data-loss migrations/1.sql:1',
    'stale-use my [app].ts:2',
    'public-break index.ts:1',
    'public-break index.ts:',
    'public-break migrations/1.sql:1',
    'untested index.ts:',
    'untested unread.ts:',
  ]);
  expect(places(second)).toEqual(
    expect.arrayContaining(['stale-use my [app].ts:3', 'broken-link README.md:3']),
  );
  const kept = second.findings.filter(({ rule }) => rule !== 'broken-link');
  expect(kept.map(({ id }) => id)).toEqual(
    expect.arrayContaining(first.findings.map(({ id }) => id)),
  );
});

describe('SARIF', () => {
  const path = 'node_modules/@microsoft/sarif-multitool-ts/assets/sarif-2.1.0.schema.json';
  const schema = JSON.parse(readFileSync(join(projectRoot, path), 'utf8'));
  const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
  const validate = ajv.compile(schema);

  it('holds the findings and what was not read, and fits the schema', async () => {
    const log = await analyze('work', '--format', 'sarif');
    validate(log);
    expect(validate.errors).toBeNull();
    const [{ results, invocations }] = log.runs;
    expect(results.map((it) => it.partialFingerprints['sounding/v1'])).toEqual(
      second.findings.map(({ id }) => id),
    );
    expect(results[1]).toMatchObject({
      ruleId: 'stale-use',
      level: 'warning',
      message: { text: '`send` now requires `to`, and this use no longer fits.' },
      locations: [
        {
          physicalLocation: {
            artifactLocation: { uri: 'my%20%5Bapp%5D.ts' },
            region: { startLine: 3 },
          },
        },
      ],
    });
    expect(invocations[0].toolExecutionNotifications[0].message.text).toContain('unread.ts');

    results[1].level = 'info';
    expect(validate(log)).toBe(false);
  });

  it('fits the schema when nothing changed', async () => {
    const log = await analyze('HEAD', '--format', 'sarif');
    expect(log.runs[0].results).toEqual([]);
    expect(validate(log)).toBe(true);
  });
});
