import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '../repository.js';
import { copyEmptyDatabase } from './embedded-database.js';

const builtCli = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));

/** Polls until `check` gives something truthy, and returns that. */
export async function until(what, check, seconds = 240) {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    const result = await check();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Gave up waiting until ${what}`);
    await sleep(100);
  }
}

/** The built server, as a process of its own. */
export class AppProcess {
  /** What it logged, as objects. */
  logs = [];
  stderr = '';
  url;
  metricsUrl;

  /** In a test run it finds an empty embedded database, unless `createsDatabase` is set. */
  constructor({ folder = scratchFolder(), env = {}, args = [], cli = builtCli, ...options }) {
    const { node, uid, createsDatabase = !process.env.TEST_SCRATCH } = options;
    const database = resolve(folder, env.SOUNDING_DATA_DIR ?? '.sounding/app', 'database');
    if (!createsDatabase && !env.DATABASE_URL && !existsSync(database)) copyEmptyDatabase(database);
    this.folder = folder;
    const inherited = Object.entries(process.env).filter(([name]) =>
      /^(PATH|HOME|TMPDIR|NODE_OPTIONS|TEST_SCRATCH|GIT_\w+)$/.test(name),
    );
    this.child = spawn(node ?? process.execPath, [cli, 'serve', ...args], {
      cwd: folder,
      uid,
      gid: uid,
      stdio: ['ignore', 'pipe', 'pipe'],
      env: {
        ...Object.fromEntries(inherited),
        HOST: '127.0.0.1',
        PORT: '0',
        SOUNDING_METRICS_HOST: '127.0.0.1',
        SOUNDING_METRICS_PORT: '0',
        SOUNDING_SETTLE_SECONDS: '0',
        SOUNDING_RETRY_SECONDS: '0',
        ...env,
      },
    });
    this.exited = once(this.child, 'close').then(([code]) => code);
    this.child.stderr.on('data', (chunk) => (this.stderr += chunk));
    this.lines = createInterface(this.child.stdout);
    this.lines.on('line', (line) => this.logs.push(JSON.parse(line)));
  }

  /** The first log line that matches, once there is one. */
  logged(matches) {
    return until(`it logs ${matches}`, () => {
      const line = this.logs.find(matches);
      if (!line && this.child.exitCode !== null) throw new Error(`It ended: ${this.stderr}`);
      return line;
    });
  }

  async ready() {
    const { url, metricsUrl } = await this.logged((line) => line.role && line.url);
    return Object.assign(this, { url, metricsUrl });
  }

  /** The sum of a metric over its labels. */
  async metric(name) {
    const text = await (await fetch(`${this.metricsUrl}/metrics`)).text();
    const samples = [...text.matchAll(new RegExp(`^${name}(?:\\{.*\\})? (.+)$`, 'gm'))];
    return samples.length > 0
      ? samples.reduce((total, [, value]) => total + Number(value), 0)
      : NaN;
  }

  /** Resolves when no job is waiting or running on any machine. */
  idle(seconds?) {
    const empty = async () => (await this.metric('sounding_queue_jobs')) === 0;
    return until('the queue is empty', empty, seconds);
  }

  /** Resolves to the exit code. */
  stop(signal = 'SIGTERM') {
    this.child.kill(signal);
    return this.exited;
  }
}

/** Starts a server for `app` and, unless it is only a worker, points GitHub's deliveries at it. */
export async function startApp(app, { env = {}, ...options } = {}) {
  const server = new AppProcess({ ...options, env: { ...app.env, ...env } });
  if (!options.args?.includes('worker')) {
    // The server asks for missed deliveries as soon as it listens, so this cannot wait for a poll.
    server.lines.on('line', (line) => {
      const { role, url } = JSON.parse(line);
      if (role && url) app.webhookUrl = `${url}/api/github/webhooks`;
    });
  }
  try {
    return await server.ready();
  } catch (error) {
    await server.stop('SIGKILL');
    throw error;
  }
}
