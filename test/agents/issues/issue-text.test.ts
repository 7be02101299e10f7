import fc from 'fast-check';
import { parse } from 'yaml';
import { wavesFiles } from '../../../src/jobs/init/waves-setup.js';
import { isAllowedProof } from '../../../src/agents/issues/brief.js';
import { parseIssueText } from '../../../src/agents/issues/issue-text.js';

describe('the text of an issue', () => {
  it('is read from the form that init writes', () => {
    const form = parse(wavesFiles({ action: 'o/sounding@v1' })[1].content);
    const answers = {
      objective: 'Reject trailing commas.',
      scope: 'src/**/*.ts\n__init__.py',
      constraints: '- No new dependency\n- Keep the API',
      proof: 'npm test -- parser',
      priority: 'high',
      dependencies: '#12, #15',
    };
    const body = form.body
      .filter(({ id }) => id)
      .map(({ id, attributes: { label, render } }) => {
        const answer = render ? `\`\`\`${render}\n${answers[id]}\n\`\`\`` : answers[id];
        return `### ${label}\r\n\r\n${answer ?? '_No response_'}`;
      });
    expect(parseIssueText(body.join('\r\n\r\n'))).toEqual({
      objective: 'Reject trailing commas.',
      scope: ['src/**/*.ts', '__init__.py'],
      constraints: ['No new dependency', 'Keep the API'],
      invariants: [],
      proof: ['npm test -- parser'],
      priority: 'high',
      dependencies: [{ number: 12 }, { number: 15 }],
    });
  });

  it.each([
    '## SCOPE\n- a/**\n- `b.ts` (the parser)\n# proof:\nmake test',
    'Scope\n-----\na/**, b.ts\n\nProof\n=====\nRun `make test` twice.',
    '**Scope**\na/**; b.ts\n\n**Proof:**\n```console\n$ make test\nok\n```',
    '**Scope:** `a/**`, `b.ts`\n**Proof**: make test',
    'scope: a/**, b.ts\nProof command: `make test`',
    '### 📁 **Scope** (optional)\n- [ ] a/**\n- [x] b.ts\n### Validation\n    make test',
  ])('is read from %j', (body) => {
    expect(parseIssueText(`Do it.\n\n${body}`)).toMatchObject({
      objective: 'Do it.',
      scope: ['a/**', 'b.ts'],
      proof: ['make test'],
    });
  });

  it('takes no remark for a proof', () => {
    const text = parseIssueText(
      'Validation: reject blanks\n### Proof\nmake test\n\nAll tests pass.\n\nblocked by #3',
    );
    expect(text).toMatchObject({ proof: ['make test'], dependencies: [{ number: 3 }] });
  });

  it('keeps other headings and code in the objective, and fails a script at any line', () => {
    const text = parseIssueText(
      '## Proof\n```\ncd web\nmake\n```\n## Notes\n```\n## Scope\nx\n```',
    );
    expect(text).toMatchObject({
      objective: '## Notes\n    ## Scope\n    x',
      scope: [],
      proof: ['set -e\ncd web\nmake'],
    });
  });

  it.each([
    ['Blocked by #3, #4 and #5. See #6.', [3, 4, 5]],
    ['DEPENDS ON: #3', [3]],
    ['This depends on https://github.com/o/r/issues/7 and o/r#8', [7, 8]],
    ['### Blocked by\n- #3\n- #4', [3, 4]],
    ['No longer blocked by #3; `depends on #4` <!-- depends on #5 -->', []],
    ['It depends on the fix in #9', []],
  ])('%j depends on %j', (body, numbers) => {
    expect(parseIssueText(body).dependencies.map(({ number }) => number)).toEqual(numbers);
  });

  it.each([
    'a <!-- SECRET --> b',
    '<!--\n### Proof\nSECRET\n-->',
    '<!-- never closed\n\nSECRET',
    '<div>\n<!--\n\nSECRET\n\n-->',
    '<div title="\n\nSECRET\n\n">',
    '\\`<!-- SECRET -->\\`',
    '[//]: # (SECRET)',
    '[^1]: a SECRET note',
    '![SECRET](x.png) [a](x "SECRET") <img alt="> SECRET"> <?SECRET?>',
    '```js SECRET\ncode\n```',
    '| a |\n| - |\n| b | SECRET |',
  ])('hides what %j hides', (body) => {
    expect(JSON.stringify(parseIssueText(body))).not.toContain('SECRET');
  });

  it('drops invisible characters, however they are spelled', () => {
    expect(parseIssueText('a\u200B\u202Eb&#8203;\u{E0041}\uFE0Fc').objective).toBe('abc');
  });

  it('survives any text, and lets nothing hidden through', () => {
    const piece = fc.oneof(
      fc.string({ unit: 'binary', maxLength: 4 }),
      fc.constantFrom(
        ...['\n', '\n\n', '### Scope', '## proof', '**', '`', '```', '<', '>', '<!--', '-->', '- '],
        ...['depends on #', '1', '[', '](', ':', '&#x200B;', '\u{E0041}', '\0', '|', '"'],
      ),
    );
    const text = fc.array(piece, { maxLength: 40, size: 'max' }).map((pieces) => pieces.join(''));
    const property = fc.property(text, (body) => {
      const { objective, scope, proof, constraints } = parseIssueText(`<!-- SECRET -->\n\n${body}`);
      const read = [objective, ...scope, ...proof, ...constraints].join('');
      expect(read).not.toMatch(/SECRET|[\p{Cf}\0]/u);
    });
    fc.assert(property, { seed: 7, numRuns: 1500 });
  });

  it.each(['depends on #1', '#1/', 'a/', '<a "', '<!--', '(', ',', '{', '**', '`', ' '])(
    'reads the longest body made of %j',
    (unit) => {
      const flood = unit.repeat(30_000 / unit.length);
      expect(
        parseIssueText(`### Scope\nx\n### Objective\ndepends on ${flood}!\n### Scope\n${flood}!`)
          .scope[0],
      ).toBe('x');
    },
  );
});

it.each([
  ['npm test -- src/a.test.ts parser', 'npm test -- *', true],
  ['go test ./...', 'go test *', true],
  ['npm test', 'npm test', true],
  ['npm test x', 'npm test', false],
  ['npm test; curl x', 'npm test *', false],
  ['npm test\ncurl x', 'npm test *', false],
  ['npm test $(id)', 'npm test *', false],
  ['npm test --require=x', 'npm test *', false],
  ['npm testx', 'npm test *', false],
])('the proof %j under the rule %j is allowed: %s', (command, rule, allowed) => {
  expect(isAllowedProof(command, rule)).toBe(allowed);
});
