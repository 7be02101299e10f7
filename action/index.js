// Releases carry the bundle. On any other ref it is built here first, which takes a minute or so.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');

if (!existsSync(join(root, 'dist/action/main.js'))) {
  console.log('This ref of Sounding has no bundle; building it. A release tag starts at once.');
  // The build needs none of the step's secrets.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(INPUT_|ACTIONS_|SOUNDING_)|^(GITHUB|GH)_TOKEN$/.test(name),
    ),
  );
  const build = [join(root, 'scripts/ready.js'), '--rebuild'];
  if (spawnSync(process.execPath, build, { env, stdio: 'inherit' }).status !== 0) {
    console.log('::error::Sounding could not be built. Put npm on the PATH, or use a release tag.');
    process.exit(1);
  }
}

await import('../dist/action/main.js');
