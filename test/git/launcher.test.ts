import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { GitLauncher } from '../../src/git/launcher.js';
import { createRepository } from '../support/repository.js';

it('carries any text in and out, keeps concurrent answers apart and outlives a failure', async () => {
  const launcher = new GitLauncher(createRepository().dir);
  const git = launcher.with();
  const texts = ["it's $(false) `x` \\n %s\né", 'a\0b', 'x'.repeat(300_000), ...'abcdefghij'];
  try {
    await expect(git.text(['cat-file', 'blob', 'none'])).rejects.toThrow('Not a valid object name');
    const echoed = texts.map(async (input) => {
      const id = await git.text(['hash-object', '-w', '--stdin'], { input });
      return git.text(['cat-file', 'blob', id]);
    });
    expect(await Promise.all(echoed)).toEqual(texts);
  } finally {
    launcher.close();
  }
});

it('fails each call, rather than wait, when the shell does not start', async () => {
  const repository = createRepository();
  appendFileSync(join(repository.dir, '.git/config'), '[broken');
  const git = new GitLauncher(repository.dir).with();
  await expect(git.text(['version'])).rejects.toThrow('ended early');
  await nextTurn();
  await expect(git.text(['version'])).rejects.toThrow('ended early');
});
