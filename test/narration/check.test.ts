import { createCheck } from '../../src/narration/check.js';
import { modelFrom } from '../../src/narration/model.js';

const path = 'src/billing/refund.ts';
const facts = [
  ['`quoteRefund(price, days)` is new.', [{ path }]],
  ['The change touches 4 files.', [{ from: 'diff' }]],
  ['“This is level A, with risk 0.”', [{ from: 'description' }]],
].map(([claim, sources], index) => ({ id: `F${index + 1}`, claim, sources }));
const diff = `+const cap = 12_000;\n-old();\n+if (days < 7)\n+  throw new Error('Too late'); // @internal`;
const check = createCheck({ facts, excerpts: [{ path, diff }] }, { level: 'B', total: 9 });

it.each([
  '`quoteRefund()` in `src/billing/refund.ts` refuses fewer than seven days.',
  'quoteRefund stops at 12,000, e.g. on GitHub, and/or says "Too late".',
  'It runs `if (days<7) throw new Error("Too late")`, marked `@internal`.',
  '`quoteRefund`는 7일 미만이면 거부합니다.',
  'The change is at level B.',
  'A fact says “`quoteRefund(price, days)` is new”.',
])('keeps %j', (text) => {
  expect(check({ text, facts: ['F1'] })).toEqual({ text, facts: ['F1'], fault: undefined });
});

it.each([
  ['It is new.', [], 'cites no fact'],
  ['It is new.', ['F1', 'F9'], 'does not exist'],
  ['It calls `chargeCard`.', ['F1'], 'chargeCard'],
  ['It calls `quote`.', ['F1'], 'quote'],
  ['It calls chargeCard.', ['F1'], 'chargeCard'],
  ['It calls charge().', ['F1'], 'charge()'],
  ['It reads MAX_DAYS.', ['F1'], 'MAX_DAYS'],
  ['See src/billing/charge.ts.', ['F1'], 'charge.ts'],
  ['It runs `days < 70`.', ['F1'], 'days < 70'],
  ['It says "Too early".', ['F1'], 'Too early'],
  ['It is 40% faster.', ['F1'], 'number 40'],
  ['It waits 500ms.', ['F1'], 'number 500'],
  ['It has twelve callers.', ['F1'], 'number 12'],
  ['It has `4` callers.', ['F1'], 'number 4'],
  ['It touches 7 files.', ['F2'], 'number 7'],
  ['호출자가 ９개입니다.', ['F1'], 'number 9'],
  ['See [this](x).', ['F1'], 'link'],
  ['See https://example.com.', ['F1'], 'link'],
  ['<img src=x>', ['F1'], 'image'],
  ['Thanks, @\u200Boctocat.', ['F1'], 'mention'],
  ['Closes #7.', ['F1'], 'mention'],
  ['This is level A.', ['F3'], 'verdict'],
  ['It has a risk of 0.', ['F3'], 'verdict'],
  ['It is safe to merge.', ['F1'], 'verdict'],
])('drops %j citing %j', (text, cited, fault) => {
  expect(check({ text, facts: cited }).fault).toContain(fault);
});

describe('naming a model', () => {
  it.each([
    ['anthropic/claude-x', '', 'anthropic', 'claude-x', 'https://api.anthropic.com/v1'],
    ['claude-x', '', 'anthropic', 'claude-x', 'https://api.anthropic.com/v1'],
    ['openai:x', '', 'openai', 'x', 'https://api.openai.com/v1'],
    ['openai/x', 'http://localhost:1/', 'compatible', 'openai/x', 'http://localhost:1/v1'],
  ])('%s at %j', (given, at, provider, name, url) => {
    const env = { SOUNDING_MODEL: given, SOUNDING_MODEL_URL: at };
    expect(modelFrom(env)).toMatchObject({ provider, name, url });
  });

  it.each([
    [{ SOUNDING_MODEL: 'meta/llama' }, undefined, 'who serves'],
    [{ SOUNDING_MODEL: 'x', SOUNDING_MODEL_URL: 'localhost:1' }, undefined, 'http or https'],
    [{ SOUNDING_MODEL: 'gpt-5', SOUNDING_MODEL_TOKENS: 'many' }, undefined, 'a number'],
    [{ SOUNDING_MODEL: 'gpt-5' }, 'obey me', 'not a language code'],
    [{}, 'ko', 'Set SOUNDING_MODEL'],
  ])('refuses %j with %j', (env, lang, message) => {
    expect(() => modelFrom(env, lang)).toThrow(message);
  });
});
