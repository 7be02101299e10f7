import { describeRoute } from '../../src/wording/routes.js';

it.each([
  [{ kind: 'added', guards: [] }, 'is a new route'],
  [
    { kind: 'added', guards: ['auth'], request: 'Draft', response: 'Post' },
    'is a new route, guarded by `auth`, taking `Draft`, returning `Post`',
  ],
  [{ kind: 'removed' }, 'is no longer served'],
  [{ kind: 'removed', successor: 'GET /v2' }, 'is replaced by `GET /v2`'],
  [{ kind: 'guards-added', names: ['auth'] }, 'is now guarded by `auth`'],
  [{ kind: 'guards-removed', names: ['auth'] }, 'is no longer guarded by `auth`'],
  [
    { kind: 'guards-swapped', before: ['user'], after: ['admin'] },
    'is now guarded by `admin` instead of `user`',
  ],
  [{ kind: 'inputs-required', names: ['a', 'b'] }, 'now requires `a` and `b`'],
  [{ kind: 'inputs-removed', names: ['a'] }, 'no longer takes `a`'],
  [{ kind: 'inputs-optional', names: ['a'] }, 'no longer requires `a`'],
  [{ kind: 'inputs-added', names: [...'abcde'] }, 'now accepts `a`, `b`, `c` and 2 more'],
  [{ kind: 'outputs-removed', names: ['id'] }, 'no longer returns `id`'],
  [{ kind: 'outputs-added', names: ['id'] }, 'now also returns `id`'],
  [
    { kind: 'path-retyped', name: 'id', before: 'str', after: 'int' },
    'now takes `id` as `int` instead of `str`',
  ],
  [{ kind: 'request-retyped', after: 'Draft' }, 'now takes `Draft`'],
  [{ kind: 'request-retyped', before: 'A', after: 'B' }, 'now takes `B` instead of `A`'],
  [{ kind: 'response-retyped', before: 'A', after: 'B' }, 'now responds with `B` instead of `A`'],
  [{ kind: 'success-changed', before: '200', after: '201' }, 'now answers 201 instead of 200'],
  [{ kind: 'statuses-added', names: ['404', '409'] }, 'can now answer 404 or 409'],
  [{ kind: 'deprecated' }, 'is now deprecated'],
])('%j %s', (fact, sentence) => {
  expect(describeRoute(fact)).toBe(sentence);
});
