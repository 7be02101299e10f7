import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startApp } from '../support/app/app-process.js';
import { copyEmptyDatabase, runEmbeddedSql } from '../support/app/embedded-database.js';
import { reportedCommits } from '../support/app/traffic.js';
import { startGitHub } from '../support/github/server.js';
import { TestRepository } from '../support/repository.js';
import { fixture } from './fixtures.js';
import { createScene, serverSettings } from './queue.js';

/** As if the release had stopped a moment ago, so that nothing has expired. */
const rejuvenation = `
  UPDATE pgboss.job SET start_after = now(), keep_until = now() + interval '1 day';
  UPDATE sounding.reports SET expires_at = now() + interval '1 day';`;

describe('queue data 1', () => {
  const folder = new TestRepository();
  const database = join(folder.dir, '.sounding/app/database');
  let hub, scene, server;

  beforeAll(async () => {
    hub = await startGitHub();
    scene = createScene(hub);
    folder.write({ '.sounding/app/folder.json': fixture('queue/folder.json') });
    copyEmptyDatabase(database);
    runEmbeddedSql(database, fixture('queue/database.sql') + rejuvenation);
    server = await startApp(scene.app, { folder: folder.dir, env: serverSettings });
    await server.idle(100);
  });

  afterAll(async () => {
    await server?.stop();
    await hub.close();
  });

  it('runs a stored job of every kind', () => {
    const ended = server.logs.filter(({ outcome }) => outcome);
    expect(ended.map(({ kind, outcome }) => `${kind} ${outcome}`).sort()).toEqual([
      'command done',
      'merge-group done',
      'rerun done',
      'review done',
      'review done',
      'review done',
      'waves done',
    ]);
  });

  it('does what each job asked for', () => {
    const { repo, postponed, waiting, rerun, group } = scene;
    for (const pull of [postponed, waiting, rerun]) {
      expect(reportedCommits(repo, pull.number)).toEqual([pull.head.sha]);
    }
    expect(repo.comments.filter(({ body }) => body.includes('/sounding review'))).toHaveLength(1);
    expect(repo.checks.find((run) => run.head_sha === group).conclusion).toBe('success');
  });

  it('serves a stored page at the link that was handed out', async () => {
    const answer = await fetch(server.url + fixture('queue/report-path.txt'));
    expect(await answer.text()).toContain('src/part-1.ts');
  });

  // PostgreSQL opens no folder that another major version made, and SQL would not show that.
  it("embeds the release's major version of PostgreSQL", () => {
    expect(readFileSync(join(database, 'PG_VERSION'), 'utf8')).toBe(fixture('queue/PG_VERSION'));
  });
});
