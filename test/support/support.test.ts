import { execFileSync } from 'node:child_process';
import { withTestChange } from './change.js';
import { TestRepository } from './repository.js';

it('refuses a connection beyond loopback before any look-up, in child processes too', () => {
  const script = `
    const { Socket } = require('node:net');
    try { new Socket().connect({ host: 'refused.invalid', port: 1, lookup() { process.exit(9); } }); }
    catch (error) { console.log(error.message); }`;
  const env = { ...process.env, TEST_SCRATCH: '' };
  expect(execFileSync(process.execPath, ['-e', script], { env, encoding: 'utf8' })).toBe(
    'Tests may only connect to loopback, not to refused.invalid\n',
  );
});

it('builds a change from two sets of files', async () => {
  const files = await withTestChange(
    { 'a.ts': 'a\n' },
    { 'a.ts': 'b\n' },
    ({ change }) => change.files,
  );
  expect(files).toMatchObject([{ path: 'a.ts', status: 'modified', added: 1, deleted: 1 }]);
});

it('imports two modules at once that share a third', async () => {
  const files = {
    'first.mjs': "export * from './0.mjs';",
    'second.mjs': "export * from './0.mjs';",
  };
  for (let depth = 0; depth < 5; depth++)
    files[`${depth}.mjs`] = `export * from './${depth + 1}.mjs';`;
  const { dir } = new TestRepository().write({ ...files, '5.mjs': 'export const value = 1;' });
  const modules = await Promise.all(
    ['first', 'second'].map((name) => import(`${dir}/${name}.mjs`)),
  );
  expect(modules.map(({ value }) => value)).toEqual([1, 1]);
});
