// Writes fixtures/ with a built copy of the release: `npx tsx test/released/record.ts FOLDER`.
import { execFile } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runEmbeddedSql } from '../support/app/embedded-database.js';
import { startGitHub } from '../support/github/server.js';
import setUp from '../support/global-setup.js';
import tearDown from '../support/global-teardown.js';
import { TestRepository } from '../support/repository.js';
import { changeNames, createFerry } from './changes.js';
import { fixture, fixturesFolder, releasedTemplates } from './fixtures.js';
import { printed } from './product.js';
import { writeQueue } from './queue.js';
import * as renderings from './renderings.js';
import * as stores from './stores.js';
import { surfaces } from './surface.js';

const root = resolve(process.argv[2]);
const release = {
  root,
  library: await import(pathToFileURL(join(root, 'dist/index.js')).href),
  sounding: (cwd, args, { env = {} } = {}) =>
    new Promise((done) => {
      const options = { cwd, env: { ...process.env, ...env } };
      execFile(process.execPath, [join(root, 'dist/cli.js'), ...args], options, (error, ...texts) =>
        done({ code: error?.code ?? 0, stdout: texts[0], stderr: texts[1] }),
      ).stdin.end();
    }),
};

/** The release renders these with no regard to overrides. */
const notOverridable =
  /\/templates\/((partials\/)?waves|commands|report$|(terminal|comment-brief|broken-override|git\/(bisect|patch|strategy|conflict-\w+))\.hbs)/;

function save(path, content) {
  const text = typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`;
  new TestRepository(fixturesFolder).write({ [path]: text });
}

async function withHub(use) {
  const hub = await startGitHub();
  return use(hub).finally(() => hub.close());
}

async function recordRenderings() {
  for (const name of ['templates', 'printed']) {
    rmSync(join(fixturesFolder, name), { recursive: true, force: true });
  }
  cpSync(join(root, 'templates'), join(fixturesFolder, 'templates'), {
    recursive: true,
    filter: (path) => !notOverridable.test(path),
  });
  const templates = releasedTemplates();
  const ferry = createFerry();
  renderings.commitOverrides(ferry, 'overridden', templates);
  for (const change of changeNames) {
    const json = await printed(release, ferry.dir, ['analyze', change, '--format', 'json']);
    save(`reports/${change}.json`, json);
  }

  const results = await withHub(async (hub) => ({
    ...(await renderings.fromCommands(release, ferry, 'overridden')),
    ...(await renderings.fromComments(release, hub, ferry, 'overridden')),
    ...(await renderings.fromArtifact(release, hub, ferry, fixture('reports/overhaul.json'))),
  }));
  for (const [name, { change, render }] of Object.entries(renderings.fromReports)) {
    results[name] = render(
      release.library,
      JSON.parse(fixture(`reports/${change}.json`)),
      templates,
    );
  }
  for (const [name, text] of Object.entries(results)) save(`printed/${name}.txt`, text);
}

async function recordStores() {
  save('first-settings.yml', await stores.writeSettings(release));
  for (const name of ['first-settings', 'every-setting']) {
    save(`read/${name}.json`, await stores.readSettings(release, fixture(`${name}.yml`)));
  }
  save('st-plan.jsonl', await stores.writePlan(release));
  save('read/plan.json', await stores.readPlan(release, fixture('st-plan.jsonl')));

  const state = Object.fromEntries(await withHub((hub) => stores.writeState(release, hub)));
  for (const [name, text] of Object.entries(state)) save(`state-branch/${name}`, text);
  save('read/state-branch.json', await withHub((hub) => stores.readState(release, hub, state)));
}

async function recordQueue() {
  const files = await withHub((hub) => writeQueue(release, hub));
  for (const [name, text] of Object.entries(files)) save(`queue/${name}`, text);
  const embedded = new TestRepository();
  runEmbeddedSql(join(embedded.dir, 'database'), 'SELECT 1', root);
  save('queue/PG_VERSION', embedded.read('database/PG_VERSION'));
}

async function recordSurfaces() {
  for (const [name, list] of Object.entries(surfaces)) {
    save(`surface/${name}.txt`, `${[...new Set(await list(release))].join('\n')}\n`);
  }
}

const parts = {
  renderings: recordRenderings,
  stores: recordStores,
  queue: recordQueue,
  surfaces: recordSurfaces,
};
const asked = process.argv.slice(3);
setUp();
try {
  for (const name of asked.length > 0 ? asked : Object.keys(parts)) await parts[name]();
} finally {
  tearDown();
}
