// The App's database as the release left it. A PGlite folder is 39 MB, so it is kept as SQL.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startApp } from '../support/app/app-process.js';
import { createDatabase } from '../support/app/postgres.js';
import { registerApp } from '../support/app/registered-app.js';
import { lines, scratchFolder } from '../support/repository.js';

export const serverSettings = { SOUNDING_PUBLIC_URL: 'https://sounding.example' };

/** What the jobs are about. `hub` has to be new, so that it gives out the ids that they hold. */
export function createScene(hub) {
  const app = registerApp(hub);
  const repo = hub.createRepository({ 'src/cart.ts': lines(2) }, { name: 'ferry/app' });
  app.install(repo);
  const [reviewed, postponed, waiting, rerun] = [1, 2, 3, 4].map((number) =>
    repo.openPull({ files: { [`src/part-${number}.ts`]: lines(1) } }),
  );
  const comment = repo.comment(waiting.number, '/sounding help');
  const group = repo.commitTo('gh-readonly-queue/main/pr-1', { 'src/queued.ts': lines(1) });
  return { app, repo, reviewed, postponed, waiting, rerun, comment, group };
}

/** Leaves one stored page, one postponed job and one waiting job of each kind. Needs PostgreSQL. */
export async function writeQueue({ root }, hub) {
  const { app, repo, reviewed, postponed, waiting, rerun, comment, group } = createScene(hub);
  const database = await createDatabase();
  const folder = scratchFolder();
  const env = { ...serverSettings, DATABASE_URL: database.url };
  const cli = join(root, 'dist/cli.js');

  const server = await startApp(app, { cli, folder, env });
  await app.send(repo, 'pull_request.opened', { pull_request: reviewed });
  await server.idle();
  hub.inject({ on: /^GET .*pulls/, status: 429, headers: { 'retry-after': '900' } });
  await app.send(repo, 'pull_request.opened', { pull_request: postponed });
  await server.logged(({ outcome }) => outcome === 'postponed');
  await server.stop();

  const agents = JSON.stringify({ idle: { command: 'true', repositories: [repo.fullName] } });
  const web = await startApp(app, {
    cli,
    args: ['--role', 'web'],
    env: { ...env, SOUNDING_WAVES_AGENTS: agents },
  });
  await app.send(repo, 'pull_request.opened', { pull_request: waiting });
  await app.send(repo, 'issue_comment.created', { issue: waiting, comment });
  await app.send(repo, 'check_run.rerequested', { check_run: { head_sha: rerun.head.sha } });
  await app.send(repo, 'merge_group.checks_requested', {
    merge_group: { head_sha: group, base_sha: waiting.base.sha, base_ref: 'refs/heads/main' },
  });
  await app.send(repo, 'issues.closed', { issue: { labels: [] } });
  await web.stop();

  const dump = execFileSync('pg_dump', [
    '--inserts',
    '--no-owner',
    '--exclude-table-data=pgboss.instance',
    database.url,
  ]).toString();
  await database.drop();
  return {
    'database.sql': dump
      .replace(/^(--|\\).*\n/gm, '')
      .replace(/\n{3,}/g, '\n\n')
      .trimStart(),
    'folder.json': readFileSync(join(folder, '.sounding/app/worker-1/folder.json'), 'utf8'),
    'report-path.txt': new URL(repo.checks[0].details_url).pathname,
  };
}
