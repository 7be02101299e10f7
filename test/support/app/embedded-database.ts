import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '../repository.js';

const projectRoot = fileURLToPath(new URL('../../..', import.meta.url));

/** Creates the database if there is none, with the PGlite that is installed in `root`. */
export function runEmbeddedSql(folder, sql, root = projectRoot) {
  const script = `
    import { text } from 'node:stream/consumers';
    import { PGlite } from '@electric-sql/pglite';
    const database = await PGlite.create(process.argv[1]);
    await database.exec(await text(process.stdin));
    await database.close();`;
  // Optimising WebAssembly takes longer than so short a run gains from it.
  const args = ['--liftoff-only', '--input-type=module', '--eval', script, folder];
  execFileSync(process.execPath, args, { cwd: root, env: process.env, input: sql });
}

/** Creating a database takes seconds, so a test run does it once. */
export function copyEmptyDatabase(folder) {
  const original = join(process.env.TEST_SCRATCH, 'empty-database');
  if (!existsSync(original)) {
    const draft = join(scratchFolder(), 'database');
    runEmbeddedSql(draft, 'SELECT 1');
    try {
      renameSync(draft, original);
    } catch (error) {
      // Another worker was first.
      if (!existsSync(original)) throw error;
    }
  }
  cpSync(original, folder, { recursive: true });
}
