import { mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setUp() {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'sounding-test-')));
  const gitConfig = join(scratch, 'gitconfig');
  writeFileSync(
    gitConfig,
    '[user]\nname = Test\nemail = test@example.com\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n',
  );

  // On a GitHub runner these would point the code under test at the real service.
  for (const name of Object.keys(process.env)) {
    if (/^(GITHUB_|GH_|ACTIONS_|INPUT_|GIT_|DATABASE_URL$|FORCE_COLOR$)/.test(name)) {
      Reflect.deleteProperty(process.env, name);
    }
    // The machine's proxy would be sent the requests that are meant for the stand-ins.
    if (/^(\w+_proxy|NODE_USE_ENV_PROXY)$/i.test(name)) Reflect.deleteProperty(process.env, name);
  }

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
