import { setTimeout as sleep } from 'node:timers/promises';
import { startGitHub } from '../github/server.js';
import { scratchFolder } from '../repository.js';
import { startApp, until } from './app-process.js';
import { registerApp } from './registered-app.js';
import { Traffic } from './traffic.js';

export interface SoakPlan {
  pulls: number;
  deliveries: number;
  kills: number;
  /** One request to GitHub in this many meets a fault. */
  faultEvery: number;
  /** With it, a web process and two workers run instead of one process. */
  databaseUrl?: string;
  /** The data folder's parent, for a run without `databaseUrl`. */
  folder?: string;
  seed?: number;
  /** How long the servers get to finish after the last delivery. */
  seconds: number;
}

const limited = { 'retry-after': '1' };
const faults = [
  { status: 500 },
  { status: 403, message: 'You have exceeded a secondary rate limit', headers: limited },
  { status: 503 },
  { status: 429, headers: limited },
];

/** Runs real servers through duplicates, reordering, GitHub's faults and kill -9. */
export async function soak(plan: SoakPlan) {
  const hub = await startGitHub();
  const app = registerApp(hub);
  const fleet = new Fleet(app, plan);
  try {
    const traffic = new Traffic(hub, app, plan);
    injectFaults(hub, plan.faultEvery);
    await fleet.start();

    const stretch = Math.floor(plan.deliveries / (plan.kills + 1));
    for (let kill = 0; kill < plan.kills; kill++) {
      await traffic.deliver(stretch - 3);
      await fleet.untilBusy();
      await Promise.all([traffic.deliver(1), fleet.kill(kill)]);
      // With the web process dead, these come back only if the App asks GitHub for them.
      await traffic.deliver(2);
      await fleet.start();
    }
    await traffic.deliver(plan.deliveries - traffic.sent.length);

    // What is still wrong when time is up is the result.
    await until('all is well', () => traffic.problems().length === 0, plan.seconds).catch(() => {});
    await fleet.running[0].idle(plan.seconds);
    return {
      problems: [...traffic.problems(), ...fleet.problems()],
      deliveries: traffic.sent.length,
      duplicates: traffic.sent.length - new Set(traffic.sent).size,
      commands: traffic.commands.length,
      unanswered: app.attempts.filter((attempt) => attempt.status_code !== 200).length,
      redelivered: app.attempts.length - traffic.sent.length,
      faults: tally(hub.requests.map(({ status }) => status).filter((status) => status >= 403)),
      killedJobs: fleet.attempts().filter((attempt) => !attempt.outcome).length,
      jobs: tally(fleet.attempts().flatMap((attempt) => attempt.outcome ?? [])),
    };
  } finally {
    await fleet.stop();
    await hub.close();
  }
}

function injectFaults(hub, every) {
  let posts = 0;
  hub.inject({
    on: ({ method, path }) =>
      method === 'POST' && /\/(comments|check-runs)$/.test(path) && posts++ % 5 === 0,
    status: 502,
    after: true,
    times: Infinity,
  });
  for (const [index, fault] of faults.entries()) {
    let seen = index * every;
    function on({ path }) {
      return !path.includes('.git/') && ++seen % (every * faults.length) === 0;
    }
    hub.inject({ ...fault, on, times: Infinity });
  }
}

function tally(values) {
  const counts = {};
  for (const value of values) counts[value] = (counts[value] ?? 0) + 1;
  return counts;
}

class Fleet {
  running = [];
  #all = [];

  constructor(app, { databaseUrl, folder }: SoakPlan) {
    this.app = app;
    const roles = databaseUrl ? ['web', 'worker', 'worker'] : ['all'];
    this.members = roles.map((role) => ({
      folder: folder ?? scratchFolder(),
      args: ['--role', role],
      env: { DATABASE_URL: databaseUrl ?? '', SOUNDING_WORKERS: '2', SOUNDING_RETRY_SECONDS: '1' },
    }));
  }

  /** Starts whichever members are not running. */
  async start() {
    const started = await Promise.allSettled(
      this.members.map(async (member, index) => {
        if (this.running[index]) return;
        this.running[index] = await startApp(this.app, member);
        this.#all.push(this.running[index]);
      }),
    );
    for (const { reason } of started) if (reason) throw reason;
  }

  /** So that a kill has something to interrupt. */
  async untilBusy() {
    const busy = () => this.attempts().some((attempt) => attempt.end === Infinity);
    await until('a job is running', busy, 10).catch(() => undefined);
    await sleep(200);
  }

  async kill(turn) {
    const index = (turn + 1) % this.members.length;
    const [server] = this.running.splice(index, 1, undefined);
    await server.stop('SIGKILL');
    server.killedAt = Date.now();
  }

  stop() {
    return Promise.all(this.#all.map((server) => server.stop()));
  }

  /** Each attempt at a job, from the logs. One that was killed has no outcome. */
  attempts() {
    return this.#all.flatMap(({ logs, killedAt = Infinity }) =>
      logs
        .filter((line) => line.msg === 'Job started')
        .map(({ job, attempt, repository, subject, time }) => {
          const last = logs.find(
            (line) => line.outcome && line.job === job && line.attempt === attempt,
          );
          const start = Date.parse(time);
          // Not the last line's time: that is written after the next job may have begun.
          const end = last ? start + last.seconds * 1000 : killedAt;
          return { on: `${repository} ${subject}`, start, end, outcome: last?.outcome };
        }),
    );
  }

  problems() {
    const attempts = this.attempts();
    const overlapping = attempts.filter((a) =>
      attempts.some((b) => a !== b && a.on === b.on && a.start <= b.start && b.start < a.end),
    );
    return [
      ...overlapping.map(({ on }) => `jobs overlapped on ${on}`),
      ...attempts
        .filter(({ outcome }) => outcome === 'failed')
        .map(({ on }) => `a job failed on ${on}`),
    ];
  }
}
