import type { Assignment, Failure } from './protocol.js';
import { WorkerProcess, type Supervision, type WorkerOptions } from './worker-process.js';

interface Idle {
  repository: number;
  worker: WorkerProcess;
  timer: NodeJS.Timeout;
}

const idleMs = 60_000;
const mostJobs = 100;

/** A process serves one repository only, so nothing that it cached can reach another's report. */
export class WorkerPool {
  /** Oldest first. */
  #idle: Idle[] = [];

  constructor(
    private readonly options: WorkerOptions,
    private readonly mostIdle: number,
  ) {}

  async run(assignment: Assignment, supervision: Supervision): Promise<Failure | undefined> {
    const repository = assignment.repository.id;
    const worker = this.#reuse(repository) ?? new WorkerProcess(this.options);
    const failure = await worker.run(assignment, supervision);
    // A job that failed may have left requests or git commands running behind it.
    if (failure || worker.jobs >= mostJobs) {
      worker.end();
      await worker.ended;
    } else {
      this.#keep(repository, worker);
    }
    return failure;
  }

  async close(): Promise<void> {
    const workers = this.#idle.map((idle) => this.#take(idle));
    for (const worker of workers) worker.end();
    await Promise.all(workers.map((worker) => worker.ended));
  }

  #reuse(repository: number): WorkerProcess | undefined {
    const idle = this.#idle.findLast((one) => one.repository === repository && one.worker.alive);
    return idle && this.#take(idle);
  }

  #keep(repository: number, worker: WorkerProcess): void {
    const idle: Idle = {
      repository,
      worker,
      timer: setTimeout(() => this.#take(idle).end(), idleMs),
    };
    this.#idle.push(idle);
    for (const surplus of this.#idle.slice(0, -this.mostIdle)) this.#take(surplus).end();
  }

  #take(idle: Idle): WorkerProcess {
    clearTimeout(idle.timer);
    this.#idle = this.#idle.filter((other) => other !== idle);
    return idle.worker;
  }
}
