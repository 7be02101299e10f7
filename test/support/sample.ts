import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { projectRoot, sounding } from './cli.js';
import { scratchFolder } from './repository.js';

const sources = join(projectRoot, 'examples/harbour');

export const examplesFolder = join(projectRoot, 'examples/documents');
export const sampleBranch = 'refunds';

/** The repository of examples/harbour. Its commit ids are the same on every machine. */
export function createSample(dir = scratchFolder()) {
  const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: '1' };
  for (const role of ['AUTHOR', 'COMMITTER']) {
    env[`GIT_${role}_NAME`] = 'Harbour sample';
    env[`GIT_${role}_EMAIL`] = 'sample@example.com';
    env[`GIT_${role}_DATE`] = '2026-06-01T09:00:00Z';
  }

  function git(...args) {
    execFileSync('git', args, { cwd: dir, env, stdio: 'pipe' });
  }

  function commit(folder, ...message) {
    cpSync(join(sources, folder), dir, { recursive: true });
    git('add', '--all');
    git('commit', ...message);
  }

  git('init', '--template=', '--initial-branch=main');
  commit('base', '--message', 'Take bookings for berths');
  git('switch', '--create', sampleBranch);
  commit('change', '--file', join(sources, 'message.txt'));
  return dir;
}

export async function writeSampleDocuments(repository, folder) {
  const args = ['analyze', sampleBranch, '--no-cache', '--out', folder];
  const { code, stderr } = await sounding(repository, args);
  if (code !== 0) throw new Error(stderr);
}
