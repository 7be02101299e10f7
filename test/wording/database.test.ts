import { describeOperation } from '../../src/wording/database.js';

it.each([
  [{ kind: 'created', noun: 'view', columns: [] }, 'is a new view'],
  [
    { kind: 'created', noun: 'table', columns: [...'abcdefg'] },
    'is a new table with `a`, `b`, `c`, `d`, `e` and 2 more',
  ],
  [{ kind: 'redefined', noun: 'function' }, 'is created or replaced (function)'],
  [{ kind: 'dropped', noun: 'table', holdsData: true }, 'is dropped, with all its data'],
  [{ kind: 'dropped', noun: 'index', holdsData: false }, 'is dropped (index)'],
  [{ kind: 'replaced', noun: 'table' }, 'is dropped and replaced by a new table'],
  [
    { kind: 'replaced', noun: 'column', type: 'uuid' },
    'is dropped and replaced by a new `uuid` column',
  ],
  [{ kind: 'renamed', to: 'people' }, 'is renamed to `people`'],
  [{ kind: 'column-added', type: '', needsValue: false }, 'is a new column'],
  [{ kind: 'column-added', type: 'int', needsValue: false }, 'is a new `int` column'],
  [
    { kind: 'column-added', type: 'int', needsValue: true },
    'is a new required `int` column with no default',
  ],
  [{ kind: 'column-dropped' }, 'is dropped, with its data'],
  [{ kind: 'column-retyped', after: 'text', narrows: false }, 'changes type to `text`'],
  [
    { kind: 'column-retyped', before: 'bigint', after: 'int', narrows: true },
    'is narrowed from `bigint` to `int`',
  ],
  [{ kind: 'nullability', required: true }, 'may no longer be null'],
  [{ kind: 'nullability', required: false }, 'may now be null'],
  [
    { kind: 'constraint-added', noun: 'index', columns: ['a', 'b'] },
    'gets an index on `a` and `b`',
  ],
  [{ kind: 'constraint-added', noun: 'unique index', columns: [] }, 'gets a unique index'],
  [{ kind: 'constraint-dropped', noun: 'foreign key', name: 'fk' }, 'loses the foreign key `fk`'],
  [{ kind: 'constraint-dropped', noun: 'primary key' }, 'loses its primary key'],
  [{ kind: 'constraint-dropped', noun: 'constraint' }, 'loses a constraint'],
  [{ kind: 'values-added', values: ['ADMIN'] }, 'gains `ADMIN`'],
  [{ kind: 'values-removed', values: ['GUEST'] }, 'loses `GUEST`'],
  [{ kind: 'rows-deleted', all: true }, 'loses all its rows'],
  [{ kind: 'rows-deleted', all: false }, 'has rows deleted'],
  [{ kind: 'rows-updated' }, 'has rows rewritten'],
])('%j %s', (fact, sentence) => {
  expect(describeOperation(fact)).toBe(sentence);
});
