import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { cp, mkdir, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { projectRoot } from '../../support/cli.js';
import { scratchFolder } from '../../support/repository.js';

const packages = join(projectRoot, 'node_modules');
const { version } = JSON.parse(readFileSync(join(packages, '@electric-sql/pglite/package.json')));
const blank = join(packages, '.cache', `sounding-pglite-${version}`);

const create = `
  const { PGlite } = await import('@electric-sql/pglite');
  await (await PGlite.create(process.argv[1])).close();
`;

/**
 * A data folder for the App with an empty database. Making one takes several times as long as the
 * rest of a server's start, so it is made once and copied.
 */
export async function blankDataFolder() {
  if (!existsSync(blank)) {
    const draft = `${blank}.${process.pid}`;
    await mkdir(dirname(blank), { recursive: true });
    const flags = ['--input-type=module', '--eval', create, draft];
    await promisify(execFile)(process.execPath, flags, { cwd: projectRoot });
    await rename(draft, blank);
  }
  const folder = scratchFolder();
  await cp(blank, join(folder, 'database'), { recursive: true });
  return folder;
}
