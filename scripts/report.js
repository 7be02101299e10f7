// `npm run report`: with no target, report on the uncommitted change, or else on the last commit.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const cli = join(import.meta.dirname, '../dist/cli.js');
const { status } = spawnSync(
  process.execPath,
  [cli, 'analyze', '--latest', ...process.argv.slice(2)],
  { cwd: process.env.INIT_CWD, stdio: 'inherit' },
);
process.exit(status ?? 1);
