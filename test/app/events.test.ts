import { createRequire } from 'node:module';
import { effectsOf, eventHandlers } from '../../src/app/events.js';
import { jobKinds } from '../../src/app/jobs/kinds.js';
import { manifest } from '../support/app/registered-app.js';

const definitions = createRequire(import.meta.url)('@octokit/webhooks-examples');

function examplesOf(name) {
  const [event, action] = name.split('.');
  const { examples } = definitions.find((definition) => definition.name === event);
  const matching = examples.filter((example) => example.action === action);
  expect(matching).not.toEqual([]);
  // Some were recorded from plain webhooks, which unlike an App's name no installation.
  return matching.map((example) => ({ installation: { id: 1 }, ...example }));
}

function outcomeOf(name, payload, appId = 1) {
  const effects = effectsOf(name.split('.')[0], payload, { appId, env: {} });
  return effects.map(({ job, removal }) => removal ?? `${job.kind} ${job.subject}`);
}

it.each(['opened', 'reopened', 'synchronize', 'ready_for_review'])('reviews when %s', (action) => {
  for (const payload of examplesOf(`pull_request.${action}`)) {
    expect(outcomeOf('pull_request', payload)).toEqual([`review thread/${payload.number}`]);
  }
});

it.each([
  [{ base: { ref: { from: 'next' } } }, 1],
  [{ body: { from: '' } }, 1],
  [{ title: { from: 'Draft' } }, 1],
  [undefined, 0],
])('on the edit %j, queues %i', (changes, jobs) => {
  const [payload] = examplesOf('pull_request.opened');
  expect(outcomeOf('pull_request', { ...payload, action: 'edited', changes })).toHaveLength(jobs);
});

it.each([
  'pull_request.closed',
  'pull_request.assigned',
  'issue_comment.created',
  'issue_comment.edited',
  'check_run.completed',
  'check_suite.requested',
  'installation.created',
  'installation_repositories.added',
])('does nothing for %s', (name) => {
  for (const payload of examplesOf(name)) expect(outcomeOf(name, payload)).toEqual([]);
});

it.each(['check_run', 'check_suite'])('re-runs its own %s only', (event) => {
  for (const payload of examplesOf(`${event}.rerequested`)) {
    const { app, head_sha } = payload[event];
    expect(outcomeOf(event, payload, app.id)).toEqual([`rerun commit/${head_sha}`]);
    expect(outcomeOf(event, payload, app.id + 1)).toEqual([]);
  }
});

it('checks a merge group', () => {
  for (const payload of examplesOf('merge_group.checks_requested')) {
    const expected = `merge-group commit/${payload.merge_group.head_sha}`;
    expect(outcomeOf('merge_group', payload)).toEqual([expected]);
  }
});

it.each([
  ['User', 1],
  ['Bot', 0],
])('for a command by a %s, queues %i', (type, jobs) => {
  const [payload] = examplesOf('issue_comment.created');
  const comment = { ...payload.comment, body: '/sounding help', user: { login: 'sam', type } };
  expect(outcomeOf('issue_comment', { ...payload, comment })).toHaveLength(jobs);
});

it.each([
  ['installation.deleted', () => undefined],
  ['installation.suspend', () => undefined],
  ['installation_repositories.removed', (payload) => payload.repositories_removed[0].id],
  ['repository.privatized', (payload) => payload.repository.id],
])('forgets what it holds on %s', (name, repositoryOf) => {
  for (const payload of examplesOf(name)) {
    const removal = { installation: payload.installation.id, repository: repositoryOf(payload) };
    expect(outcomeOf(name, payload)).toEqual([removal]);
  }
});

it('subscribes to every event that it handles, and may do all that its jobs ask for', () => {
  const handled = eventHandlers.flatMap(({ on }) => on.map((name) => name.split('.')[0]));
  const optional = handled.filter((event) => !event.startsWith('installation'));
  expect(manifest.default_events).toEqual(expect.arrayContaining(optional));
  for (const [scope, level] of jobKinds.flatMap((kind) => Object.entries(kind.permissions))) {
    expect([level, 'write']).toContain(manifest.default_permissions[scope]);
  }
});
