import { execFileSync } from 'node:child_process';
import { createRepository } from './repository.js';

/**
 * What actions/checkout leaves with `sparse-checkout`, and `persist-credentials: false` unless a
 * token is given. It is fetched from disk, since the server cannot answer while git is awaited here.
 */
export function sparseCheckout(repo, number?, { filter = 'blob:none', depth = 1, token } = {}) {
  if (number) repo.testMerge(number);
  const ref = number ? `refs/pull/${number}/merge` : 'refs/heads/main';
  const clone = createRepository();
  clone.git('remote', 'add', 'origin', `file://${repo.bare.dir}`);
  const flags = ['--quiet', '--no-tags', `--filter=${filter}`, `--depth=${depth}`];
  clone.git('fetch', ...flags, 'origin', `+${ref}:refs/remotes/checked-out`);
  clone.git('sparse-checkout', 'set', '.github');
  clone.git('checkout', '--quiet', '--detach', 'refs/remotes/checked-out');
  clone.git('remote', 'set-url', 'origin', repo.url);
  if (token) {
    const credentials = Buffer.from(`x-access-token:${token}`).toString('base64');
    clone.git('config', `http.${repo.hub.url}/.extraheader`, `AUTHORIZATION: basic ${credentials}`);
  }
  return clone;
}

/** A fork of `repo` as it is now, hosted on `hub`. */
export function forkOf(repo, hub = repo.hub) {
  const fork = hub.createRepository({}, { name: `contributor/shop-${hub.nextId()}` });
  fork.bare.git('fetch', '--quiet', repo.bare.dir, '+refs/heads/main:refs/heads/main');
  return fork;
}

/**
 * Gives a folder to another user, and returns the environment to run with. Only root can do that;
 * for anybody else, git's own switch for tests has it see a stranger as the owner of every folder.
 */
export function giveAway(folder) {
  if (process.getuid?.() !== 0) return { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' };
  execFileSync('chown', ['-R', '12345:12345', folder]);
  return {};
}
