import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sounding } from '../support/cli.js';
import { createRepository } from '../support/repository.js';
import { pages } from './check.js';

const site = pages(3, (n) => `---\ntitle: Page ${n}\nlayout: doc\n---\n\n# Page\n\nOn GitHub.\n`);

function docs(repository, ...args) {
  return sounding(repository.dir, ['docs', ...args]);
}

describe('docs check', () => {
  it('exits 1 on an error, in every format', async () => {
    const repository = createRepository({ 'a.md': '' }).write({ 'a b.md': '[x](@team/none.md)\n' });
    const [text, json, sarif, markdown] = await Promise.all(
      ['text', 'json', 'sarif', 'markdown'].map((format) =>
        docs(repository, 'check', '--format', format),
      ),
    );
    expect([text, json, sarif, markdown].map(({ code }) => code)).toEqual([1, 1, 1, 1]);
    const message = 'The link to `@team/none.md` leads nowhere.';
    expect(text.stdout).toContain(`a b.md:1 error ${message} [broken-link]`);
    expect(text.stdout).toContain('Too few pages to learn from: 1 page');
    expect(JSON.parse(json.stdout).findings).toEqual([
      {
        rule: 'broken-link',
        severity: 'error',
        path: 'a b.md',
        line: 1,
        message,
        subject: '@team/none.md',
      },
    ]);
    expect(JSON.parse(sarif.stdout).runs[0].results[0].locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: 'a%20b.md' },
      region: { startLine: 1 },
    });
    expect(markdown.stdout).toContain(`- ❌ \`a b.md:1\` ${message}`);
  });

  it('passes on warnings unless asked not to', async () => {
    const repository = createRepository({ 'a.md': '# A\n\nTBD\n' });
    expect((await docs(repository, 'check', '--all')).code).toBe(0);
    expect((await docs(repository, 'check', '--all', '--fail-on', 'warning')).code).toBe(1);
  });
});

it('docs conventions shows the evidence', async () => {
  const { stdout } = await docs(createRepository(site), 'conventions');
  expect(stdout).toMatch(/Front matter +`title` +3 of 3 pages\n/);
  expect(stdout).toMatch(/Term +GitHub +3 of 3 pages\n/);
});

describe('docs fix', () => {
  const broken =
    '# New: a page\n\nOn Github, `Github` and [Github](page-1.MD#PAGE).\n\nTODO\n\n### Deep\n\nText.\n\n#### Deeper\n\n```sh\nGithub';
  const fixed =
    '---\ntitle: "New: a page"\nlayout: doc\n---\n\n# New: a page\n\nOn GitHub, `Github` and [GitHub](page-1.md#PAGE).\n\n## Deep\n\nText.\n\n### Deeper\n\n```sh\nGithub\n```';

  it.each([
    ['UTF-8', (text) => Buffer.from(text)],
    ['CRLF with a BOM', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['Latin-1', (text) => Buffer.from(text.replace('Text', 'Café'), 'latin1')],
    ['mixed line ends', (text) => Buffer.from(text.replace('Text.\n', 'Text.\r\n'))],
  ])('changes only what it must, once: %s', async (_, save) => {
    const repository = createRepository(site).write({ 'docs/new.md': save(broken) });
    expect((await docs(repository, 'fix')).code).toBe(0);
    expect(readFileSync(join(repository.dir, 'docs/new.md'), 'latin1')).toBe(
      save(fixed).toString('latin1'),
    );
    expect((await docs(repository, 'fix')).stdout).toBe('Nothing to fix.\n');
  });

  it('keeps the line ends of a checkout that git converts, and writes nothing in a dry run', async () => {
    const repository = createRepository({ ...site, '.gitattributes': '*.md text eol=crlf\n' });
    const page = site['docs/page-0.md'].replaceAll('\n', '\r\n');
    repository.write({ 'docs/new.md': page.replace('GitHub', 'Github') });
    expect((await docs(repository, 'fix', '--dry-run')).stdout).toContain(
      '-On Github.\n+On GitHub.',
    );
    expect(repository.read('docs/new.md')).toContain('Github');
    await docs(repository, 'fix');
    expect(repository.read('docs/new.md')).toBe(page);
  });

  it('refuses when the work tree holds other text than the target', async () => {
    const repository = createRepository(site);
    const commit = repository.commit({ 'docs/new.md': broken });
    repository.write({ 'docs/new.md': 'Mine.\n' });
    expect((await docs(repository, 'fix', commit)).code).toBe(2);
    expect(repository.read('docs/new.md')).toBe('Mine.\n');
  });
});

describe('docs commit', () => {
  const before = '# Guide\n\nSee [one](pag-1.md).\nOn Github.\n\n## Settings\n\nSet `OLD_LIMIT`.\n';
  const after =
    '# Guide\n\nSee [one](page-1.md).\nOn GitHub.\n\nA new paragraph.\n\n## Settings\n\nSet `NEW_LIMIT`.\n';

  function prepare() {
    const repository = createRepository({
      ...site,
      'docs/guide.md': before,
      'src/a.js': 'run(process.env.OLD_LIMIT);\n',
    });
    repository.write({
      'src/a.js': 'run(process.env.NEW_LIMIT);\n',
      'docs/page-0.md': 'Staged.\n',
    });
    repository.git('add', '--all');
    return repository.write({
      'docs/guide.md': after,
      'docs/page-0.md': 'Unstaged.\n',
      'notes.md': 'x',
    });
  }

  it('shows the plan and changes nothing without --yes', async () => {
    const repository = prepare();
    const { stdout } = await docs(repository, 'commit', 'docs/guide.md');
    expect(stdout).toContain('1. docs(fix): repair links in guide.md');
    expect(repository.git('rev-list', '--count', 'HEAD')).toBe('1');
  });

  it('splits a file by type, in order, and leaves every other change as it was', async () => {
    const repository = prepare();
    const staged = repository.git('diff', '--cached');
    expect((await docs(repository, 'commit', '--yes', 'docs/guide.md')).code).toBe(0);

    const log = repository.git('log', '--reverse', '--format=%s', '-U0', '-4');
    expect(log.split('\n').filter((line) => /^(docs\(|\+[^+])/.test(line))).toEqual([
      'docs(fix): repair links in guide.md',
      '+See [one](page-1.md).',
      'docs(style): apply the conventions to guide.md',
      '+On GitHub.',
      'docs(content): update guide.md',
      '+A new paragraph.',
      expect.stringMatching(/^docs\(sync\): follow /),
      '+Set `NEW_LIMIT`.',
    ]);
    expect(repository.git('diff', '--cached')).toBe(staged);
    expect(repository.git('status', '--short')).toBe('MM docs/page-0.md\nM  src/a.js\n?? notes.md');
    expect(repository.read('docs/page-0.md')).toBe('Unstaged.\n');
  });

  it('commits added and deleted pages, and stops at a hook that refuses', async () => {
    const repository = createRepository(site).write({
      'docs/page-0.md': null,
      'docs/new.md': 'New.\n',
      '.git/hooks/pre-commit': '#!/bin/sh\necho no >&2; exit 1\n',
    });
    chmodSync(join(repository.dir, '.git/hooks/pre-commit'), 0o755);
    expect((await docs(repository, 'commit', '--yes')).code).toBe(2);
    expect(repository.git('diff', '--cached')).toBe('');
    expect((await docs(repository, 'commit', '--yes', '--no-verify')).code).toBe(0);
    expect(repository.git('status', '--short')).toBe('');
  });

  it.each([
    ['src/a.js', 'is not a page'],
    ['docs/page-1.md', 'has no uncommitted docs changes'],
    ['../x.md', 'is outside the repository'],
  ])('refuses %s', async (file, reason) => {
    expect(await docs(prepare(), 'commit', '--yes', file)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(reason),
    });
  });
});

describe('docs check --build', () => {
  const script = `const fs = require('fs');
for (const name of fs.readdirSync('docs')) console.log('WARNING: ' + process.cwd() + '/' + name + ':' + process.pid);
console.log('sees ' + Object.keys(process.env).filter((name) => /GITHUB|PRIVATE/.test(name)).length);
process.exit(fs.existsSync('docs/fail.md') ? 3 : 0);`;
  const files = {
    'site/mkdocs.yml': '',
    'site/package.json': '{ "scripts": { "docs:build": "node build.cjs" } }',
    'site/build.cjs': script,
    'site/docs/old.md': 'Old.\n',
  };

  it('runs the detected build without tokens, and reports only new warnings', async () => {
    const repository = createRepository(files).write({ 'site/docs/new.md': 'New.\n' });
    const env = { GITHUB_TOKEN: 'x', MY_PRIVATE_THING: 'x' };
    const { code, stdout } = await sounding(
      repository.dir,
      ['docs', 'check', '--build', '--format=json'],
      { env },
    );
    const { builds, findings } = JSON.parse(stdout);
    expect(code).toBe(0);
    expect(builds).toMatchObject([
      { folder: 'site', command: 'npm run docs:build', exitCode: 0, warnings: 2 },
    ]);
    expect(builds[0].output).toContain('sees 0');
    expect(findings).toMatchObject([
      { rule: 'build', severity: 'warning', path: 'site/docs/new.md' },
    ]);
  });

  it('fails with the build, and builds only on request', async () => {
    const settings = 'docs: { build: { command: node build.cjs, folder: site } }';
    const repository = createRepository({ ...files, '.github/sounding.yml': settings });
    repository.write({ 'site/docs/fail.md': 'New.\n' });
    expect((await docs(repository, 'check')).code).toBe(0);
    expect(await docs(repository, 'check', '--build')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('`node build.cjs` exited with code 3'),
    });
  });

  it("builds the base with a copy of the site's packages", async () => {
    const command = 'cat docs/* >node_modules/dep/cache; echo warning: always';
    const settings = `docs: { build: { command: "${command}", folder: site } }`;
    const repository = createRepository({
      ...files,
      '.gitignore': 'node_modules\n',
      '.github/sounding.yml': settings,
    }).write({ 'site/docs/old.md': 'New.\n', 'site/node_modules/dep/cache': '' });
    const { stdout } = await docs(repository, 'check', '--build', '--format=json');
    expect(JSON.parse(stdout).builds).toMatchObject([{ warnings: 1, newWarnings: [] }]);
    expect(repository.read('site/node_modules/dep/cache')).toBe('New.\n');
  });

  it('says so when there is no build', async () => {
    expect(await docs(createRepository(site), 'check', '--build')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('docs.build.command'),
    });
  });
});
