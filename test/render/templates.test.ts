import { loadTemplateOverrides, renderTemplate } from '../../src/render/templates.js';
import { withTestChange } from '../support/change.js';

function render(source, view) {
  return renderTemplate('custom', view, new Map([['custom', source]])).trimEnd();
}

describe('values in a template', () => {
  it.each([
    ['{{x}}', 'src/user_name/index.ts', 'src/user_name/index.ts'],
    ['{{x}}', '*a* [b](c) <i>', '\\*a\\* \\[b\\](c) &lt;i>'],
    ['{{x}}', '# one\n- two', '\\# one - two'],
    ['{{x}}', 'Fixes #12 @ada', 'Fixes #\u200B12 @\u200Bada'],
    ['{{x}}', 'see https://example.com/a_b.', 'see `https://example.com/a_b`.'],
    ['{{code x}}', 'a `b` | c', '`` a `b` | c ``'],
    ['| {{code x}} | {{x}} |', 'a|b', '| `a\\|b` | a\\|b |'],
    ['{{prose x}}', 'needs `a_*` and *b', 'needs `a_*` and \\*b'],
    ['{{html x}}', '<b> `@a`', '&lt;b&gt; <code>@\u200Ba</code>'],
    ['{{fence x "md"}}', '```\n\n\n```', '````md\n```\n\n\n```\n````'],
    ['{{codeList x 2}}', ['a', 'b', 'c', 'd'], '`a`, `b` and 2 more'],
    ['{{count x "file"}}', ['a'], '1 file'],
    ['{{link "run" x}}', 'javascript:alert(1)', 'run'],
    ['{{x}}', 0, '0'],
  ])('%s shows %j', (source, x, expected) => {
    expect(render(source, { x })).toBe(expected);
  });
});

describe('overrides', () => {
  const view = { path: 'a', reason: 'b', items: Array.from({ length: 100 }, () => 1) };

  it('come from the base of the change', async () => {
    const path = '.github/sounding/templates/record.hbs';
    const overrides = await withTestChange({ [path]: 'base' }, { [path]: 'head' }, ({ change }) =>
      loadTemplateOverrides(change.trusted),
    );
    expect([...overrides]).toEqual([['record', 'base']]);
  });

  it('read nothing outside their view', () => {
    expect(render('[{{constructor}}{{lookup x "constructor"}}{{x.__proto__}}]', { x: 'a' })).toBe(
      '[]',
    );
  });

  it.each([
    ['a syntax error', '{{#if x}}', 'Parse error'],
    ['an unknown function', '{{shout x}}', 'Missing helper'],
    ['an unknown partial', '{{> ../../secret}}', 'could not be found'],
    ['recursion', '{{#*inline "a"}}{{> a}}{{/inline}}{{> a}}', 'call stack'],
    ['nested loops', '{{#each @root.items}}'.repeat(8) + '.' + '{{/each}}'.repeat(8), 'too often'],
    ['an unreadable file', undefined, 'not a text file'],
  ])('with %s give the built-in template and a note', (_name, source, reason) => {
    const output = renderTemplate('broken-override', view, new Map([['broken-override', source]]));
    const [builtIn, note] = output.split('\n\n');
    expect(`${builtIn}\n`).toBe(renderTemplate('broken-override', view));
    expect(note).toContain('`.github/sounding/templates/broken-override.hbs` failed');
    expect(note).toContain(reason);
  });
});
