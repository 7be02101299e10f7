import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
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
export function blankDataFolder() {
  if (!existsSync(blank)) {
    const draft = `${blank}.${process.pid}`;
    mkdirSync(dirname(blank), { recursive: true });
    const flags = ['--input-type=module', '--eval', create, draft];
    execFileSync(process.execPath, flags, { cwd: projectRoot });
    renameSync(draft, blank);
  }
  const folder = scratchFolder();
  cpSync(blank, join(folder, 'database'), { recursive: true });
  return folder;
}
