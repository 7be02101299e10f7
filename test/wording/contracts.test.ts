import { wordContract } from '../../src/wording/contracts.js';

function accepting(names) {
  return [...names].map((name) => ({ kind: 'inputs-added', names: [name] }));
}

it.each([
  ['function', [{ kind: 'removed' }], 'is removed'],
  ['route', [{ kind: 'removed' }], 'is no longer served'],
  ['dependency', [{ kind: 'removed', role: 'production' }], 'is no longer a dependency'],
  ['permission', [{ kind: 'removed', noun: 'Role' }], 'is no longer a Role'],
  [
    'env',
    [{ kind: 'required' }, { kind: 'default-changed', before: '1' }],
    'is now required and no longer defaults to `1`',
  ],
  ['database', [{ kind: 'rows-updated' }, { kind: 'rows-updated' }], 'has rows rewritten'],
  [
    'route',
    accepting('abcd'),
    'now accepts `a`, now accepts `b`, now accepts `c` and now accepts `d`',
  ],
  [
    'route',
    accepting('abcde'),
    'now accepts `a`, now accepts `b`, now accepts `c` and changes in 2 more ways',
  ],
])('replaces the facts of a %s, %j, by a sentence', (kind, facts, detail) => {
  expect(wordContract({ kind, name: 'a', facts })).toEqual({ kind, name: 'a', detail });
});
