import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot, sounding } from '../support/cli.js';
import { createRepository, TestRepository } from '../support/repository.js';

it('puts the bundle on the tags and nowhere else, once per version', () => {
  const origin = new TestRepository();
  origin.git('init', '--quiet', '--bare');
  const project = createRepository({ '.gitignore': 'dist/\n' });
  project.git('remote', 'add', 'origin', origin.dir);

  function release(version) {
    project.commit({ 'package.json': JSON.stringify({ version }) });
    project.write({ 'dist/action/main.js': version });
    const script = join(projectRoot, 'scripts/tag-release.sh');
    return spawnSync(script, { cwd: project.dir, env: process.env }).status;
  }

  expect(['1.0.0', '1.1.0', '1.1.0', '1.2.0-rc.1'].map(release)).toEqual([0, 0, 2, 0]);
  expect(origin.git('show', 'v1.0.0:dist/action/main.js')).toBe('1.0.0');
  expect(origin.git('show', 'v1:dist/action/main.js')).toBe('1.1.0');
  expect(project.git('ls-files')).toBe('.gitignore\npackage.json');
});

it('has the major version that the manual tells workflows to use', async () => {
  function read(path) {
    return readFileSync(join(projectRoot, path), 'utf8');
  }
  const version = (await sounding(projectRoot, ['--version'])).stdout.trim();
  const tags = ['README.md', 'docs/action.md', 'src/cli/commands/init.ts'].flatMap((path) =>
    read(path).match(/(?<=OWNER\/sounding@)v\d+/g),
  );
  expect(new Set(tags)).toEqual(new Set([`v${version.split('.')[0]}`]));
  expect(JSON.parse(read('package-lock.json')).version).toBe(version);
});
