import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { updateMirror } from '../../git/mirror.js';
import { longestWaitMs } from '../../github/app-api.js';
import { createGitHub } from '../../github/client.js';
import { jobOf, type JobContext } from '../jobs/job-kind.js';
import { findJobKind } from '../jobs/kinds.js';
import { describeFailure, KnownFailure } from './failure.js';
import type { Assignment, FromWorker, Question, ToWorker } from './protocol.js';

type Answer = Extract<ToWorker, { type: 'answer' }>;

/** A larger page would hold up intake while the embedded database stores it. */
const mostReportBytes = 4 * 2 ** 20;

const waiting = new Map<number, (answer: Answer) => void>();
let questions = 0;

/** The worker's side of the protocol. */
export function takeAssignments(): void {
  const windUp = new AbortController();
  process.on('message', (message: ToWorker) => {
    if (message.type === 'wind-up') windUp.abort();
    else if (message.type === 'answer') waiting.get(message.id)?.(message);
    else {
      perform(message.assignment, windUp.signal).then(
        () => tell({ type: 'done' }),
        (error: unknown) => tell({ type: 'done', failure: describeFailure(error) }),
      );
    }
  });
}

async function perform(assignment: Assignment, signal: AbortSignal): Promise<void> {
  const { job } = assignment;
  const kind = findJobKind(job.kind);
  if (!kind) throw new Error(`This worker knows no ${job.kind} job.`);
  const context = contextOf(assignment, signal);
  const data = kind.data.parse(job.data);
  if (job.failure === undefined) await kind.run(data, context);
  else await kind.fail?.(data, job.failure, context);
}

function contextOf(assignment: Assignment, signal: AbortSignal): JobContext {
  const { job, repository, mirror } = assignment;
  let token: string | undefined;
  const github = createGitHub({
    apiUrl: assignment.apiUrl,
    repository: repository.name,
    login: assignment.botLogin,
    async token({ renew }) {
      token = await ask({ about: 'token', rejected: renew ? token : undefined });
      return token ?? '';
    },
    // Hours of an agent's work are worth waiting out a rate limit for.
    patience: job.lane === 'agents' ? {} : { longestWaitMs },
  });

  return {
    github,
    signal,
    repo: mirror,
    remote: github.cloneUrl,
    env: process.env,
    log: (message) => tell({ type: 'log', message }),
    storeHtml: assignment.servesReports ? storeHtml : undefined,
    async fetch(refs) {
      const own = refs.map((from, index) => ({ from, to: `refs/jobs/${job.subject}/${index}` }));
      await updateMirror(mirror, github.cloneUrl, own, await github.gitEnv());
    },
    async enqueue(kind, data) {
      await ask({ about: 'job', job: jobOf(kind, job, data) });
    },
  };
}

async function storeHtml(html: string): Promise<string | undefined> {
  const gzipped = await promisify(gzip)(html);
  if (gzipped.length <= mostReportBytes) return ask({ about: 'report', gzipped });
  tell({ type: 'log', message: 'The HTML report is too large to serve' });
  return undefined;
}

async function ask(question: Question): Promise<string | undefined> {
  const id = ++questions;
  const answer = await new Promise<Answer>((resolve) => {
    waiting.set(id, resolve);
    tell({ type: 'question', id, question });
  });
  waiting.delete(id);
  if (answer.failure) throw new KnownFailure(answer.failure);
  return answer.value;
}

function tell(message: FromWorker): void {
  process.send?.(message);
}
