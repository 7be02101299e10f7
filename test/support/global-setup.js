import { mkdtempSync, readFileSync, realpathSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const gitSettings = `[user]
name = Test
email = test@example.com
[init]
defaultBranch = main
[core]
fsync = none
[gc]
auto = 0
[maintenance]
auto = false
[receive]
autogc = false
`;

/** Tests make and remove folders by the ten thousand, and on a disk each removal is a wait. */
function scratchParent() {
  if (process.env.TMPDIR || process.platform !== 'linux') return tmpdir();
  const memory = '/dev/shm';
  const mounts = readFileSync('/proc/mounts', 'utf8').split('\n');
  const mount = mounts.findLast((line) => line.includes(` ${memory} tmpfs rw`));
  // A container's is small, and runs no programs.
  if (!mount || mount.includes('noexec')) return tmpdir();
  const { bavail, bsize } = statfsSync(memory);
  return bavail * bsize > 4 * 2 ** 30 ? memory : tmpdir();
}

export default function setUp() {
  const scratch = realpathSync(mkdtempSync(join(scratchParent(), 'sounding-test-')));
  const gitConfig = join(scratch, 'gitconfig');
  writeFileSync(gitConfig, gitSettings);

  // On a GitHub runner these would point the code under test at the real service.
  for (const name of Object.keys(process.env)) {
    if (/^(GITHUB_|GH_|ACTIONS_|INPUT_|GIT_|DATABASE_URL$|FORCE_COLOR$)/.test(name)) {
      Reflect.deleteProperty(process.env, name);
    }
    // The machine's proxy would be sent the requests that are meant for the stand-ins.
    if (/^(\w+_proxy|NODE_USE_ENV_PROXY)$/i.test(name)) Reflect.deleteProperty(process.env, name);
  }

  // Each Node process would parse these certificates as it starts, and loopback needs none.
  delete process.env.NODE_EXTRA_CA_CERTS;

  const guard = join(import.meta.dirname, 'loopback-only.cjs');
  Object.assign(process.env, {
    TMPDIR: scratch,
    TEST_SCRATCH: scratch,
    GIT_CONFIG_GLOBAL: gitConfig,
    GIT_CONFIG_NOSYSTEM: '1',
    // The stand-in GitHub speaks plain HTTP, so git has no way to reach a real forge.
    GIT_ALLOW_PROTOCOL: 'file:http',
    NODE_OPTIONS: `--require ${JSON.stringify(guard)}`,
  });
}
