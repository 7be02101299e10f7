import { Noticeboard } from '../../../src/agents/issues/noticeboard.js';
import { outlookOf } from '../../../src/agents/issues/outlook.js';
import { reconcile } from '../../../src/agents/issues/reconcile.js';
import { parseState, phaseOf } from '../../../src/agents/issues/state.js';
import * as transitions from '../../../src/agents/issues/transitions.js';
import { wavesSettings } from '../../../src/config/sections/waves.js';
import { startGitHub } from '../../support/github/server.js';

const now = new Date('2026-01-01T12:00:00Z');
const later = new Date('2026-01-01T13:00:00Z');
const commit = 'c'.repeat(40);
const branch = 'sounding/issue-1';

const sighting = {
  number: 1,
  wanted: true,
  issue: { number: 1, title: 'Write a.txt', body: '', state: 'open' },
  grant: { id: 'label-1', by: 'maintainer', at: '2026-01-01T00:00:00Z' },
  brief: { scope: ['a.txt'], proof: ['true'], priority: 'medium', remarks: [], gaps: [] },
  dependencies: [],
  subIssues: [],
};

function seen(state, { at = now, pushed = false, ...fields } = {}) {
  const branches = new Map(pushed ? [[branch, commit]] : []);
  return reconcile(state, { sightings: [{ ...sighting, ...fields }], branches, now: at });
}

function started(state) {
  return transitions.startWave(state, state.entries, { owner: 'me', leaseSeconds: 900 }, now);
}

const ready = seen(parseState().state);
const running = started(ready);
const proven = transitions.recordProven(running, 1, { commit, branch, proofs: [] }, now);
const states = {
  ready,
  running,
  proven,
  'twice abandoned': started(seen(started(seen(running, { at: later })), { at: later })),
  'in review': transitions.recordProposal(proven, 1, { commit, pull: 2, reported: true }, now),
  refused: transitions.recordProposal(proven, 1, { commit, problem: { reason: 'No.' } }, now),
  failed: transitions.fail(running, 1, { code: 'proof_missing', reason: 'None.' }, now),
  'given back': transitions.giveBack(proven, 1, now),
};

it.each([
  ['ready', { wanted: false }, 'canceled'],
  ['ready', { wanted: false, issue: { state: 'done' } }, 'done'],
  ['ready', { objection: 'It was edited.' }, 'blocked'],
  ['ready', { dependencies: [{ reference: '#2', state: 'open' }] }, 'ready'],
  ['ready', { dependencies: [{ reference: '#2', state: 'dropped' }] }, 'blocked'],
  ['ready', { dependencies: [{ reference: '#1', state: 'open' }] }, 'blocked'],
  ['ready', { subIssues: [{ number: 2, state: 'open' }] }, 'parent'],
  ['running', {}, 'running'],
  ['running', { at: later }, 'ready'],
  ['running', { wanted: false }, 'canceled'],
  ['twice abandoned', { at: later }, 'blocked', 'timeout_retry_exhausted'],
  ['proven', { at: later }, 'ready'],
  ['proven', { at: later, pushed: true }, 'running'],
  ['in review', { at: later, pull: 'open' }, 'review'],
  ['in review', { wanted: false, pull: 'open' }, 'review'],
  ['in review', { pull: 'merged' }, 'done'],
  ['in review', { pull: 'closed' }, 'blocked', 'delivery_blocked'],
  ['refused', { at: later, pushed: true }, 'blocked'],
  ['refused', {}, 'blocked', 'delivery_blocked'],
  ['failed', {}, 'blocked', 'proof_missing'],
  ['failed', { grant: { id: 'comment-2' } }, 'ready'],
  ['given back', {}, 'ready'],
])('an issue that is %s, seen with %j, is %s', (name, facts, phase, code = undefined) => {
  const next = seen(states[name], facts);
  const [entry] = next.entries;
  expect([phaseOf(entry), entry.issue.problem?.code]).toEqual([phase, code]);
  expect(seen(next, facts).entries.map(phaseOf)).toEqual([phase]);
});

it.each([
  ['lean', undefined, 'full_fanout', 4],
  ['lean', 4, 'full_fanout', 3],
  ['strict', 4, 'full_fanout', 1],
  ['strict', 2, 'used_up', 0],
  ['lean', 1, 'used_up', 0],
])('after one run, the %s pipeline with %s a week is %s at %i', (pipeline, runs, mode, units) => {
  const settings = wavesSettings.parse({ pipeline, allowance: { weekly: { runs } } });
  expect(outlookOf(running, settings, now).budget).toMatchObject({ mode, maxActiveUnits: units });
});

it('shows a status again that another runner has replaced meanwhile', async () => {
  const hub = await startGitHub();
  try {
    const repo = hub.createRepository({ 'README.md': '' });
    repo.openIssue({ labels: ['sounding:ready'] });
    const settings = wavesSettings.parse({ dashboard: false });
    function runner(owner) {
      const plan = { outsideChanges: 0, read: async () => plan.state };
      const board = new Noticeboard(hub.client(repo), plan, settings, owner);
      return async (state, outsideChanges) => {
        Object.assign(plan, { state: { ...state }, outsideChanges });
        await board.publish();
        return repo.commentsOn(1).map(({ body }) => /\*\*(\w+)/.exec(body)[1]);
      };
    }
    const [first, second] = [runner('first'), runner('second')];
    expect(await first(running, 0)).toEqual(['Running']);
    expect(await second(ready, 1)).toEqual(['Waiting']);
    expect(await first(running, 1)).toEqual(['Running']);
  } finally {
    await hub.close();
  }
});
