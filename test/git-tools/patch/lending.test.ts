import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { withGit } from '../../../src/git/git.js';
import { withWorkbench } from '../../../src/git-tools/patch/workbench.js';
import {
  editableInstalls,
  fingerprint,
  virtualEnvironment,
  writeAll,
} from '../../support/installs.js';
import { describeWith, findProgram } from '../../support/needs.js';
import { createRepository, scratchFolder, TestRepository } from '../../support/repository.js';

function runAtHead(repo, command, env = {}) {
  return withGit(repo.dir, (git) =>
    withWorkbench(git, { env: { ...process.env, ...env } }, async (bench) => {
      const head = repo.git('rev-parse', 'HEAD');
      await bench.show(head, head);
      const { output } = await bench.run(command);
      return output.trim();
    }),
  );
}

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

it('lets no write in a lent folder reach the original, by whatever link', async () => {
  const repo = createRepository({
    '.gitignore': 'node_modules\nvendor\n.store\ntarget\n',
    'composer.json': '{}',
    'web/index.js': '',
  }).write({
    'node_modules/dep/index.js': 'dep\n',
    'web/node_modules/inner/index.js': 'inner\n',
    'vendor/autoload.php': 'php\n',
    '.store/kept/index.js': 'kept\n',
    'target/debug': 'built\n',
  });
  const outside = new TestRepository().write({ 'linked/index.js': 'linked\n', single: 'single\n' });
  link(join(outside.dir, 'linked'), join(repo.dir, 'node_modules/linked'));
  link(join(outside.dir, 'single'), join(repo.dir, 'node_modules/dep/single.js'));
  link('../.store/kept', join(repo.dir, 'node_modules/kept'));
  link(join(repo.dir, 'node_modules/dep'), join(repo.dir, 'web/node_modules/alias'));
  const before = [repo, outside].map(({ dir }) => fingerprint(dir));

  const files = 'node_modules/*/*.js web/node_modules/*/index.js vendor/*';
  const command = `cat ${files}; for f in ${files}; do echo x >$f; done; rm -rf node_modules/*/ "$CARGO_TARGET_DIR"`;
  const output = await runAtHead(repo, command, { CARGO_TARGET_DIR: join(repo.dir, 'target') });

  expect(output.split('\n')).toEqual(['dep', 'single', 'kept', 'linked', 'dep', 'inner', 'php']);
  expect([repo, outside].map(({ dir }) => fingerprint(dir))).toEqual(before);
});

it('leads workspace links, PATH and NODE_PATH to the copy', async () => {
  const repo = createRepository({
    '.gitignore': 'node_modules\n',
    'own/index.js': 'exports.v = 1',
  });
  repo.write({
    'own/index.js': 'exports.v = 2',
    'node_modules/.pnpm/user/node_modules/user/index.js': "module.exports = require('own')",
    'node_modules/.bin/tool': `#!/bin/sh\nnode -p 'require("${repo.dir}/own").v'\n`,
  });
  const modules = join(repo.dir, 'node_modules');
  chmodSync(join(modules, '.bin/tool'), 0o755);
  link('.pnpm/user/node_modules/user', join(modules, 'user'));
  link('../../../../own', join(modules, '.pnpm/user/node_modules/own'));
  link(join(repo.dir, 'own'), join(modules, '@shop/own'));
  const PATH = [join(modules, '.bin'), process.env.PATH].join(delimiter);
  const command = `node -p "['user', '@shop/own', 'own'].map((name) => require(name).v).join()"; tool`;

  expect(await runAtHead(repo, command, { PATH, NODE_PATH: repo.dir })).toBe('1,1,1\n1');
});

it('checks a submodule out at the recorded commit, apart from the original', async () => {
  const library = createRepository({ version: 'old\n' });
  const repo = createRepository({ 'a.txt': '' });
  repo.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '--quiet', library.dir, 'lib');
  repo.commit();
  repo.write({ 'lib/version': 'new\n' });

  expect(await runAtHead(repo, 'cat lib/version; rm lib/version')).toBe('old');
  expect(repo.read('lib/version')).toBe('new\n');
});

describeWith('python3', findProgram('python3'), 'a Python project', () => {
  function project() {
    const repo = createRepository({ '.gitignore': '.venv\n', 'py/shop/__init__.py': 'V = "own"' });
    return repo.write({ 'py/shop/__init__.py': 'V = "user"' });
  }
  const show = '-c "import shop; print(shop.V)"';

  it.each(Object.keys(editableInstalls))('imports the copy through %s', async (style) => {
    const repo = project();
    const { install } = virtualEnvironment(join(repo.dir, 'py/.venv'));
    install(editableInstalls[style](join(repo.dir, 'py')));
    expect(await runAtHead(repo, `py/.venv/bin/python -I ${show}`)).toBe('own');
  });

  it.each(Object.keys(editableInstalls))('does so through %s without a venv', async (style) => {
    const repo = project();
    const env = { PYTHONUSERBASE: scratchFolder() };
    const python = findProgram('python3');
    const args = ['-c', 'import site; print(site.getusersitepackages(), end="")'];
    const site = execFileSync(python, args, { env: { ...process.env, ...env } }).toString();
    const own = { 'sitecustomize.py': 'print("customized")' };
    const hooks = new TestRepository().write(own).dir;
    writeAll(site, editableInstalls[style](join(repo.dir, 'py')));
    expect(await runAtHead(repo, `python3 ${show}`, { ...env, PYTHONPATH: hooks })).toBe(
      'customized\nown',
    );
  });

  it.each(['inside', 'outside'])('keeps installs out of a venv %s the checkout', async (place) => {
    const repo = project();
    const folder = join(place === 'inside' ? repo.dir : scratchFolder(), '.venv');
    const { env, install } = virtualEnvironment(folder);
    install(editableInstalls['a .pth file'](join(repo.dir, 'py')));
    const before = fingerprint(folder);
    const command = `installer && . "$VIRTUAL_ENV/bin/activate" && installer && python -I ${show}`;

    expect(await runAtHead(repo, command, env)).toBe('own');
    expect(fingerprint(folder)).toEqual(before);
  });
});
