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
