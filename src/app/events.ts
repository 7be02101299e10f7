import * as z from 'zod';
import { isReadyLabel, isWavesLabel } from '../agents/issues/labels.js';
import { commitId } from '../github/pulls.js';
import { isCommand, isOrder } from '../jobs/commands/parse.js';
import type { Environment } from '../system/environment.js';
import { agentsFor } from './agents.js';
import { jobOf, type JobTarget } from './jobs/job-kind.js';
import { commandJob, mergeGroupJob, rerunJob, reviewJob } from './jobs/pulls.js';
import { wavesJob } from './jobs/waves.js';
import type { Removal } from './store/removals.js';
import type { StoredJob } from './store/stored-job.js';

/** With `settle`, a job waits briefly for more deliveries of its kind. */
export type Effect = { job: StoredJob; settle?: boolean } | { removal: Removal };

export interface EventContext {
  appId: number;
  env: Environment;
}

/** Decides what a delivery means. It runs before the delivery is answered, so it waits for nothing. */
interface EventHandler<Payload = unknown> {
  /** As `event.action`. */
  on: readonly string[];
  payload: z.ZodType<Payload>;
  effects(payload: Payload, context: EventContext): Effect[];
}

/** Infers `Payload` from the schema. */
function defineEvent<Payload>(handler: EventHandler<Payload>): EventHandler {
  return handler;
}

const identified = z.object({ id: z.int().positive() });

/** What every event about one repository carries. */
const repositoryEvent = z.object({
  action: z.string(),
  installation: identified,
  repository: identified.extend({ full_name: z.string() }),
});

function targetOf({ installation, repository }: z.infer<typeof repositoryEvent>): JobTarget {
  return {
    installation: installation.id,
    repository: { id: repository.id, name: repository.full_name },
  };
}

const check = z.object({ head_sha: commitId, app: identified.nullish() }).optional();

const label = z.object({ name: z.string() });

const issueEvent = repositoryEvent.extend({
  label: label.nullish(),
  issue: z.object({ labels: z.array(label).default([]) }).optional(),
  comment: z.object({ body: z.string().nullish() }).optional(),
});

/** Sounding's own moves from one label to the next are among the events that change nothing. */
function mayChangeThePlan(event: z.infer<typeof issueEvent>): boolean {
  const labelled = event.issue?.labels.some(({ name }) => isWavesLabel(name)) ?? false;
  switch (event.action) {
    case 'labeled':
      return isReadyLabel(event.label?.name);
    case 'unlabeled':
      return isWavesLabel(event.label?.name) && !labelled;
    case 'edited':
      return labelled;
    case 'created':
      return labelled && isOrder(event.comment?.body ?? '');
    default:
      // Whatever was closed may have been a dependency, or have held a scope.
      return true;
  }
}

export const eventHandlers: readonly EventHandler[] = [
  defineEvent({
    on: [
      'pull_request.opened',
      'pull_request.reopened',
      'pull_request.synchronize',
      'pull_request.ready_for_review',
      'pull_request.edited',
    ],
    payload: repositoryEvent.extend({
      pull_request: z.object({ number: z.int() }),
      changes: z
        .object({
          base: z.unknown().optional(),
          body: z.unknown().optional(),
          title: z.unknown().optional(),
        })
        .nullish(),
    }),
    effects(payload) {
      const { action, changes, pull_request: pull } = payload;
      if (action === 'edited' && !changes?.base && !changes?.body && !changes?.title) return [];
      const job = jobOf(reviewJob, targetOf(payload), { number: pull.number });
      return [{ job, settle: action === 'synchronize' || action === 'edited' }];
    },
  }),

  defineEvent({
    on: ['issue_comment.created'],
    payload: repositoryEvent.extend({
      issue: z.object({ number: z.int(), pull_request: z.unknown().optional() }),
      comment: z.object({
        id: z.number(),
        body: z.string().nullish(),
        user: z.object({ login: z.string(), type: z.string().optional() }).nullish(),
      }),
    }),
    effects({ issue, comment: { id, body, user }, ...event }) {
      if (!body || !user || user.type === 'Bot' || !isCommand(body)) return [];
      const job = jobOf(commandJob, targetOf(event), {
        number: issue.number,
        isPull: Boolean(issue.pull_request),
        commentId: id,
        author: user.login,
        // PostgreSQL's JSON can hold neither a null character nor half of a surrogate pair.
        body: body.replace(/[\0\p{Surrogate}]/gu, '\uFFFD'),
      });
      return [{ job }];
    },
  }),

  defineEvent({
    on: ['check_run.rerequested', 'check_suite.rerequested'],
    payload: repositoryEvent.extend({ check_run: check, check_suite: check }),
    effects(payload, { appId }) {
      const asked = payload.check_run ?? payload.check_suite;
      if (!asked || (asked.app && asked.app.id !== appId)) return [];
      return [{ job: jobOf(rerunJob, targetOf(payload), { head: asked.head_sha }) }];
    },
  }),

  defineEvent({
    on: ['merge_group.checks_requested'],
    payload: repositoryEvent.extend({
      merge_group: z.object({
        head_sha: commitId,
        base_sha: commitId,
        base_ref: z.string(),
      }),
    }),
    effects({ merge_group: group, ...event }) {
      const job = jobOf(mergeGroupJob, targetOf(event), {
        headCommit: group.head_sha,
        baseCommit: group.base_sha,
        baseRef: group.base_ref,
      });
      return [{ job }];
    },
  }),

  defineEvent({
    on: [
      'issues.labeled',
      'issues.unlabeled',
      'issues.edited',
      'issues.closed',
      'issue_comment.created',
      'pull_request.closed',
    ],
    payload: issueEvent,
    effects(event, { env }) {
      const covered = agentsFor(env, event.repository.full_name).length > 0;
      return covered && mayChangeThePlan(event)
        ? [{ job: jobOf(wavesJob, targetOf(event), {}) }]
        : [];
    },
  }),

  // Being installed needs no handler: nothing is fetched or written until a pull request asks for it.

  defineEvent({
    on: ['installation.deleted', 'installation.suspend'],
    payload: z.object({ installation: identified }),
    effects: ({ installation }) => [{ removal: { installation: installation.id } }],
  }),

  defineEvent({
    on: ['installation_repositories.removed'],
    payload: z.object({ installation: identified, repositories_removed: z.array(identified) }),
    effects: ({ installation, repositories_removed: removed }) =>
      removed.map(({ id }) => ({ removal: { installation: installation.id, repository: id } })),
  }),

  // Links that were handed out for a public repository must not outlive its being public.
  defineEvent({
    on: ['repository.deleted', 'repository.privatized'],
    payload: repositoryEvent,
    effects: ({ installation, repository }) => [
      { removal: { installation: installation.id, repository: repository.id } },
    ],
  }),
];

export function handlersOf(event: string, action: unknown): EventHandler[] {
  return eventHandlers.filter((handler) => handler.on.includes(`${event}.${String(action)}`));
}

/** Throws a `ZodError` when the payload lacks something that a handler needs. */
export function effectsOf(event: string, payload: object, context: EventContext): Effect[] {
  const handlers = handlersOf(event, 'action' in payload ? payload.action : undefined);
  return handlers.flatMap((handler) => handler.effects(handler.payload.parse(payload), context));
}
