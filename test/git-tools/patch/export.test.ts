import { execFileSync } from 'node:child_process';
import { chmodSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { withGit } from '../../../src/git/git.js';
import { captureUncommitted } from '../../../src/git/uncommitted.js';
import { exportPatch } from '../../../src/git-tools/patch/export.js';
import { createRepository, lines } from '../../support/repository.js';

it('gives the same bytes whatever the settings, and they rebuild the tree', async () => {
  const repository = createRepository();
  const base = repository.commit({ 'a.ts': lines(20), 'old.ts': lines(9, 'let x'), 'run.sh': '' });
  chmodSync(join(repository.dir, 'run.sh'), 0o755);
  symlinkSync('a.ts', join(repository.dir, 'link'));
  const head = repository.commit({
    'a.ts': `${lines(20)}trailing \r\nno end`,
    'old.ts': null,
    'né w.ts': lines(9, 'let x'),
    'latin.txt': Buffer.from('caf\xe9\n', 'latin1'),
    'image.bin': Buffer.from([0, 255, 1]),
  });
  function exported() {
    return withGit(repository.dir, (git) => exportPatch(git, base, head));
  }
  const plain = await exported();

  repository.git('checkout', '--quiet', base);
  const options = { cwd: repository.dir, input: plain.bytes, encoding: 'utf8', stdio: 'pipe' };
  execFileSync('git', ['apply', '--index'], options);
  expect(repository.git('write-tree')).toBe(repository.git('rev-parse', `${head}^{tree}`));
  expect(execFileSync('git', ['patch-id', '--stable'], options).split(' ')[0]).toBe(plain.id);

  repository.write({
    '.gitattributes': '*.ts -diff\n',
    '.git/config': `${repository.read('.git/config')}[diff]\nnoprefix\ncontext = 0\nexternal = false\n[core]\ncompression = 9\n[apply]\nwhitespace = error\n`,
  });
  expect(await exported()).toEqual(plain);
});

it('exports staged content that is in no commit, and refuses an empty change', async () => {
  const repository = createRepository({ 'a.txt': 'a\n' });
  const base = repository.git('rev-parse', 'HEAD');
  repository.write({ 'a.txt': 'b\n' }).git('add', 'a.txt');
  await withGit(repository.dir, async (git) => {
    const staged = await captureUncommitted(git, 'index');
    expect(String((await exportPatch(staged.git, base, staged.tree)).bytes)).toContain('-a\n+b\n');
    await expect(exportPatch(git, base, base)).rejects.toThrow('empty');
  });
});
