import { describeOption } from '../../src/wording/options.js';

it.each([
  [{ kind: 'flag-added' }, 'is a new flag'],
  [{ kind: 'flag-added', command: '' }, 'is a new flag'],
  [
    { kind: 'flag-added', command: 'serve', value: '80' },
    'is a new flag of `serve` that defaults to `80`',
  ],
  [{ kind: 'flag-added', required: true }, 'is a new required flag'],
  [{ kind: 'flag-removed', command: 'serve' }, 'is no longer a flag of `serve`'],
  [{ kind: 'flag-removed', command: 'serve', successor: '--to' }, 'is replaced by `--to`'],
  [{ kind: 'spellings-added', names: ['-o', '--out'] }, 'can now be written `-o` and `--out`'],
  [{ kind: 'spellings-removed', names: ['-o'] }, 'can no longer be written `-o`'],
  [{ kind: 'env-added' }, 'is a new environment variable'],
  [{ kind: 'env-added', value: '' }, 'is a new environment variable that defaults to `""`'],
  [{ kind: 'env-added', required: true }, 'is a new required environment variable with no default'],
  [{ kind: 'env-removed' }, 'is no longer read'],
  [{ kind: 'env-removed', listed: true }, 'is no longer listed, and nothing reads it'],
  [{ kind: 'setting-added', value: '' }, 'is a new setting'],
  [{ kind: 'setting-added', value: '5' }, 'is a new setting with the value `5`'],
  [{ kind: 'setting-added', declared: true, value: '5' }, 'is a new setting that defaults to `5`'],
  [{ kind: 'setting-added', required: true }, 'is a new required setting with no default'],
  [{ kind: 'setting-removed' }, 'is no longer set'],
  [{ kind: 'setting-removed', declared: true }, 'is no longer a setting'],
  [{ kind: 'file-added', keys: 1200 }, 'is a new settings file with 1,200 keys'],
  [{ kind: 'file-removed', keys: 11 }, 'is deleted, with 11 keys'],
  [{ kind: 'required' }, 'is now required'],
  [{ kind: 'optional' }, 'is no longer required'],
  [{ kind: 'default-changed', before: '1', after: '2' }, 'now defaults to `2` instead of `1`'],
  [{ kind: 'default-changed', after: '2' }, 'now defaults to `2`'],
  [{ kind: 'default-changed', before: '1' }, 'no longer defaults to `1`'],
  [
    { kind: 'default-changed', before: '[redacted]', after: '[redacted]' },
    'has a different default',
  ],
  [{ kind: 'value-changed', before: '', after: 'a\n  `b`' }, 'changes from `""` to `a \'b\'`'],
  [{ kind: 'value-changed', before: '[redacted]', after: '[redacted]' }, 'has a different value'],
])('%j %s', (fact, sentence) => {
  expect(describeOption(fact)).toBe(sentence);
});

it('masks a secret before it cuts a long value', () => {
  const value = `${'x'.repeat(60)} ghp_${'aB3dE6gH9'.repeat(4)}`;
  expect(describeOption({ kind: 'env-added', value })).toBe(
    `is a new environment variable that defaults to \`${'x'.repeat(60)} [redacted]\``,
  );
});
