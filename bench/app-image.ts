// npx tsx bench/app-image.ts [NODE]
// Follows the Dockerfile without Docker: its COPY and RUN steps, but for apt-get, run in clean
// folders, and what they leave has to review a pull request. NODE is the Node.js that runs it.
import { execSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { startApp } from '../test/support/app/app-process.js';
import { registerApp } from '../test/support/app/registered-app.js';
import { reportedCommits } from '../test/support/app/traffic.js';
import { startGitHub } from '../test/support/github/server.js';
import setUp from '../test/support/global-setup.js';
import tearDown from '../test/support/global-teardown.js';
import { lines } from '../test/support/repository.js';

const project = join(import.meta.dirname, '..');
const root = mkdtempSync(join(tmpdir(), 'sounding-image-'));
const nobody = 65534;

function build(): string {
  const context = join(root, 'context');
  const ignored = readFileSync(join(project, '.dockerignore'), 'utf8');
  for (const [, name] of ignored.matchAll(/^!(.+)$/gm)) {
    cpSync(join(project, name), join(context, name), { recursive: true });
  }

  const steps = readFileSync(join(project, 'Dockerfile'), 'utf8').replaceAll('\\\n', '');
  let stage = '';
  for (const [, verb, rest] of steps.matchAll(/^(FROM|COPY|RUN) (.+)$/gm)) {
    console.error(verb, rest.slice(0, 70));
    if (verb === 'FROM') {
      stage = join(root, / AS (\w+)/.exec(rest)?.[1] ?? 'image', 'app');
      mkdirSync(stage, { recursive: true });
    } else if (verb === 'COPY') {
      const [, from, paths] = /^(?:--from=(\w+) )?(.+)$/.exec(rest);
      const sources = paths.split(' ');
      const target = sources.pop();
      for (const source of sources) {
        const copy = join(stage, target, target.endsWith('/') ? basename(source) : '');
        const original = join(from ? join(root, from) : context, source);
        cpSync(original, copy, { recursive: true, verbatimSymlinks: true });
      }
    } else if (!rest.startsWith('apt-get')) {
      execSync(rest, { cwd: stage, stdio: ['ignore', 2, 2] });
    }
  }
  return stage;
}

async function review(image: string): Promise<boolean> {
  const data = join(root, 'data');
  const uid = process.getuid?.() === 0 ? nobody : undefined;
  mkdirSync(data);
  chmodSync(root, 0o755);
  if (uid) chownSync(data, uid, uid);

  const hub = await startGitHub();
  const app = registerApp(hub);
  const repo = hub.createRepository({ 'cart.py': 'def total(cart):\n    return 0\n' });
  app.install(repo);
  const server = await startApp(app, {
    folder: image,
    cli: 'dist/cli.js',
    node: process.argv[2],
    uid,
    env: {
      NODE_ENV: 'production',
      SOUNDING_DATA_DIR: data,
      SOUNDING_PUBLIC_URL: 'https://sounding.example',
      // The tests' own files may be out of this user's reach.
      HOME: data,
      TMPDIR: data,
      GIT_CONFIG_GLOBAL: '/dev/null',
    },
  });
  try {
    const files = { 'cart.py': 'def total(cart, tax):\n    return tax\n', 'a.ts': lines(5) };
    const pull = repo.openPull({ files });
    await app.send(repo, 'pull_request.opened', { pull_request: pull });
    await server.idle();
    console.log(repo.comments[0]?.body ?? server.logs);
    return reportedCommits(repo, pull.number).length === 1 && (await server.stop()) === 0;
  } finally {
    await server.stop();
    await hub.close();
  }
}

try {
  const image = build();
  setUp();
  process.exitCode = (await review(image).finally(tearDown)) ? 0 : 1;
} finally {
  rmSync(root, { recursive: true, force: true });
}
