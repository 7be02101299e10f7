import { describeSymbol } from '../../src/wording/symbols.js';

it.each([
  [{ kind: 'new' }, 'is new'],
  [{ kind: 'removed' }, 'is removed'],
  [{ kind: 'maybe-inherited' }, 'is removed, though a base class from elsewhere may supply it'],
  [{ kind: 'made-private' }, 'is now private'],
  [{ kind: 'alias-toggled' }, 'changes its definition'],
  [{ kind: 'exported' }, 'is now exported'],
  [{ kind: 'unexported', from: 'index.ts' }, 'is no longer exported from `index.ts`'],
  [{ kind: 'moved', to: 'b.ts' }, 'is moved to `b.ts`'],
  [{ kind: 'renamed', to: 'post' }, 'is renamed to `post`'],
  [{ kind: 'successor', of: 'send' }, 'is the new name of `send`'],
  [{ kind: 'trait', trait: 'async', gained: true }, 'is now async'],
  [{ kind: 'trait', trait: 'property', gained: false }, 'is no longer a property'],
  [{ kind: 'restriction', name: 'protected', gained: true }, 'is now `protected`'],
  [
    { kind: 'supertype', relation: 'extends', name: 'Base', gained: false },
    'no longer extends `Base`',
  ],
  [{ kind: 'case', of: 'type', value: 'null', gained: true }, 'now also allows `null`'],
  [{ kind: 'case', of: 'result', value: 'null', gained: false }, 'no longer returns `null`'],
  [
    { kind: 'case', of: { name: 'id' }, value: 'null', gained: true },
    'now also lets `id` be `null`',
  ],
  [{ kind: 'unlistable', isEnum: true }, 'can no longer be matched by listing its members'],
  [{ kind: 'unlistable', isEnum: false }, 'can no longer be built by listing its members'],
  [
    { kind: 'in-result', fact: { kind: 'field-removed', name: 'id' } },
    'returns a value that no longer has `id`',
  ],
  [
    { kind: 'in-method', name: 'get', fact: { kind: 'required', name: 'id' } },
    'changes `get`, which now requires `id`',
  ],
  [
    { kind: 'in-method', name: '()', fact: { kind: 'required', name: 'id' } },
    'changes its call signature, which now requires `id`',
  ],
  [{ kind: 'kind-changed', before: 'class', after: 'type' }, 'is now a type instead of a class'],
])('%j %s', (fact, sentence) => {
  expect(describeSymbol([fact])).toBe(sentence);
});

it.each([
  ['input-added', 'now accepts `id`'],
  ['input-removed', 'no longer takes `id`'],
  ['input-absorbed', 'no longer names `id`'],
  ['required', 'now requires `id`'],
  ['optional', 'no longer requires `id`'],
  ['reordered', 'changes the position of `id`'],
  ['positional-only', 'takes `id` only by position'],
  ['keyword-only', 'takes `id` only by keyword'],
  ['error-added', 'now throws `id`'],
  ['error-removed', 'no longer throws `id`'],
  ['overload-added', 'gains the overload `id`'],
  ['overload-removed', 'loses the overload `id`'],
  ['field-added', 'gains `id`'],
  ['field-removed', 'no longer has `id`'],
  ['field-unlisted', 'no longer lists `id`'],
  ['field-hidden', 'hides `id`'],
  ['always-present', 'now always has `id`'],
  ['maybe-absent', 'may now lack `id`'],
  ['abstract-method-added', 'now requires implementations to define `id`'],
  ['type-parameter-added', 'now takes the type parameter `id`'],
])('%s: %s', (kind, sentence) => {
  expect(describeSymbol([{ kind, name: 'id' }])).toBe(sentence);
});

it.each([
  ['retyped', 'changes `id` from `a` to `b`'],
  ['default-changed', 'changes the default of `id` from `a` to `b`'],
  ['field-value-changed', 'changes `id` from `a` to `b`'],
  ['result-retyped', 'now returns `b` instead of `a`'],
  ['value-retyped', 'changes type from `a` to `b`'],
  ['value-changed', 'changes from `a` to `b`'],
  ['redefined', 'changes from `a` to `b`'],
  ['parameter-renamed', 'renames `a` to `b`'],
  ['export-renamed', 'is now exported as `b` instead of `a`'],
  ['receiver-changed', 'now takes `b` instead of `a`'],
])('%s: %s', (kind, sentence) => {
  expect(describeSymbol([{ kind, name: 'id', before: 'a', after: 'b' }])).toBe(sentence);
});

it.each([
  ['retyped', 'changes the type of `id`'],
  ['result-retyped', 'changes its return type'],
  ['value-retyped', 'changes its type'],
  ['value-changed', 'changes its value'],
  ['redefined', 'changes its definition'],
  ['default-changed', 'changes the default of `id` from `a` to `load(…`'],
])('%s, past 60 characters: %s', (kind, sentence) => {
  const after = `load(${'x'.repeat(55)})`;
  expect(describeSymbol([{ kind, name: 'id', before: 'a', after }])).toBe(sentence);
});

it.each([
  ['required:a input-added:b required:c required:a', 'now requires `a` and `c`; now accepts `b`'],
  ['required:a required:b required:c required:d', 'now requires `a`, `b`, `c` and 1 more'],
  [
    'required:a optional:b field-added:c field-hidden:d',
    'now requires `a`; no longer requires `b`; gains `c`; and more',
  ],
])('tells %s together', (given, sentence) => {
  const facts = given
    .split(' ')
    .map((it) => it.split(':'))
    .map(([kind, name]) => ({ kind, name }));
  expect(describeSymbol(facts)).toBe(sentence);
});
