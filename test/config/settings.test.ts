import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { referenceFiles } from '../../scripts/reference.js';
import { parseSettings } from '../../src/config/parse.js';
import { defaultSettings } from '../../src/config/settings.js';
import { reportOn } from '../support/change.js';
import { projectRoot, sounding } from '../support/cli.js';
import { startGitHub } from '../support/github/server.js';
import { createRepository } from '../support/repository.js';

function read(path) {
  return readFileSync(join(projectRoot, path), 'utf8');
}

it.each([
  '',
  '# nothing\n',
  'risk:\n  # fast: true\n',
  'version: 1\n',
  'version: 1\rrisk:\r  fast: false\r',
])('reads %j as the defaults', (text) => {
  expect(parseSettings(text, 's.yml')).toEqual(defaultSettings());
});

it.each([
  [
    '\nrisk:\n  treshold: 3',
    's.yml:3: "risk.treshold" is not a setting. Did you mean "thresholds"?',
  ],
  ['risk:\n  thresholds:\n    B: high', 's.yml:3: risk.thresholds.B is "high": expected number.'],
  [
    'risk:\n  categories:\n    a: { word: [x] }',
    's.yml:3: "risk.categories.a.word" is not a setting. Did you mean "words"?',
  ],
  ['risk: { thresholds: { B: 20 } }', 'B may not be higher than C'],
  ['version: 2', 'Upgrade Sounding'],
  ['risk: [', 's.yml:1: not valid YAML'],
  ['files:\n  test: *.spec.ts', 'Put quotes around a pattern'],
  ['- a', 'the file: expected object'],
])('refuses %j', (text, message) => {
  expect(() => parseSettings(text, 's.yml')).toThrow(message);
});

it('reads settings from the base, in any encoding', async () => {
  const path = '.github/sounding.yml';
  const strict = Buffer.from('\uFEFFrisk:\r\n  thresholds: { B: 1, C: 1 }\r\n', 'utf16le');
  expect((await reportOn({ [path]: strict }, { [path]: 'risk: { fast: true }' })).risk.level).toBe(
    'C',
  );
});

it('keeps the reference pages and the JSON Schema equal to the code (npm run reference)', async () => {
  const files = await referenceFiles(read);
  expect(Object.fromEntries(Object.keys(files).map((path) => [path, read(path)]))).toEqual(files);
});

it('init writes valid settings and workflows once, and keeps what the user changed', async () => {
  const repository = createRepository({ 'a.txt': '' });
  const init = ['init', '--action', 'acme/sounding@v1'];
  expect((await sounding(repository.dir, [...init, '--dry-run'])).stdout).toContain(
    'would write .github/sounding.yml',
  );
  expect(repository.git('status', '--short')).toBe('');

  await sounding(repository.dir, init);
  expect(repository.read('.github/workflows/sounding.yml')).toContain('uses: acme/sounding@v1');
  const uncommented = repository.read('.github/sounding.yml').replace(/^# (?=\w+:$| )/gm, '');
  expect(parseSettings(uncommented, 's.yml').review.failOn).toEqual(['secret', 'docs']);

  repository.commit({
    '.github/sounding.yml': uncommented,
    '.github/workflows/sounding.yml': 'mine',
  });
  expect((await sounding(repository.dir, init)).stdout).not.toContain('wrote');
  await sounding(repository.dir, [...init, '--force']);
  expect(repository.git('status', '--short')).toBe('M .github/workflows/sounding.yml');
});

it('init creates the labels for waves, once', async () => {
  const hub = await startGitHub();
  try {
    hub.createRepository({ 'a.txt': '' }, { name: 'acme/shop' });
    const env = {
      GITHUB_TOKEN: hub.issueToken({}),
      GITHUB_REPOSITORY: 'acme/shop',
      GITHUB_API_URL: hub.apiUrl,
    };
    const { dir } = createRepository();
    expect((await sounding(dir, ['init'], { env })).stdout).toMatch(
      /ISSUE_TEMPLATE[^]*added +the label sounding:ready/,
    );
    expect((await sounding(dir, ['init'], { env })).stdout).not.toContain('the label');
  } finally {
    await hub.close();
  }
});
