import { objectionTo, textHash } from '../../../src/agents/issues/authority.js';

const [before, at, after] = [1, 2, 3].map((day) => `2026-01-0${day}T00:00:00Z`);
const issue = { title: 'A', body: '', author: 'guest', createdAt: before, updatedAt: after };
const grant = { id: 'label-1', by: 'maintainer', at };

function attached(by, when) {
  return [{ kind: 'sub_issue_added', by, at: when }];
}

it.each([
  [{ edits: [] }, 'none'],
  [{ edits: [{ by: 'guest', at: before }] }, 'none'],
  [{ edits: [{ by: 'maintainer', at: after }] }, 'none'],
  [{ edits: [{ by: 'guest', at }] }, 'It was edited'],
  [{ edits: [], events: [{ kind: 'renamed', by: 'guest', at: after }] }, 'It was edited'],
  [{ edits: [], createdAt: after }, 'It was edited'],
  [{}, 'Its author lacks'],
  [{ updatedAt: '' }, 'Its author lacks'],
  [{ updatedAt: at }, 'none'],
  [{ author: 'maintainer' }, 'none'],
  [{ approved: textHash(issue) }, 'none'],
  [{ edits: [], events: attached('guest', before) }, 'none'],
  [{ edits: [], events: attached('maintainer', after) }, 'none'],
  [{ edits: [], events: attached('guest', at) }, 'added a sub-issue'],
  [{ author: 'maintainer', events: attached('guest', after) }, 'added a sub-issue'],
])('given %j, the objection is: %s', async ({ events, edits, approved, ...fields }, expected) => {
  const objection = await objectionTo(
    { ...issue, ...fields },
    { events, edits, orders: [] },
    grant,
    async (login) => login === 'maintainer',
    approved,
  );
  expect(objection ?? 'none').toContain(expected);
});
