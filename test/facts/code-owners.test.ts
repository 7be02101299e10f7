import fc from 'fast-check';
import ignore from 'ignore';
import { parseCodeOwners } from '../../src/facts/owners/code-owners.js';
import { surfacesOf } from '../support/surfaces.js';

it.each([
  ['*.js @a', 'src/x.js', ['@a']],
  ['*.JS @a', 'x.js', []],
  ['docs/* @a', 'docs/x.md', ['@a']],
  ['docs/* @a', 'docs/deep/x.md', []],
  ['apps/ @a', 'x/apps/y/z', ['@a']],
  ['/apps/ @a', 'x/apps/y', []],
  ['**/logs @a', 'x/logs/y', ['@a']],
  ['* @a\n/x @org/b c@d.test # @e', 'x/y', ['@org/b', 'c@d.test']],
  ['* @a\n/x', 'x/y', []],
  ['* @a\n/x nobody\n!x @b', 'x/y', ['@a']],
  ['app/[id]/ @a', 'app/i/x', []],
  ['my\\ file @a', 'my file', ['@a']],
])('%j gives %s to %j', (text, path, owners) => {
  expect(parseCodeOwners(text)(path)).toEqual(owners);
});

it('matches as gitignore does, where GitHub does', () => {
  const name = fc.stringMatching(/^[ab]{1,3}$/);
  const part = fc.oneof(name, fc.constantFrom('*a', 'a*', 'a?', '*b*', '**'));
  const pattern = fc
    .tuple(
      fc.constantFrom('', '/'),
      fc.array(part, { maxLength: 2 }),
      name,
      fc.constantFrom('', '/', '/**'),
    )
    .map(([start, parts, last, end]) => start + [...parts, last].join('/') + end)
    .filter((it) => !it.includes('**/**'));
  const path = fc.array(name, { minLength: 1, maxLength: 4 }).map((names) => names.join('/'));
  fc.assert(
    fc.property(pattern, path, (glob, file) => {
      expect(parseCodeOwners(`${glob} @a`)(file).length > 0).toBe(ignore().add(glob).ignores(file));
    }),
    { seed: 14, numRuns: 3000 },
  );
});

it('gives only well-formed owners, whatever the file holds', () => {
  const text = fc.string({ unit: fc.constantFrom(...'*?/\\#![] \n@a.-') });
  fc.assert(
    fc.property(text, (content) =>
      parseCodeOwners(content)('a/a.a').every((it) => /^\S*@[\w.-]\S*$|@/.test(it)),
    ),
    { seed: 14, numRuns: 1000 },
  );
});

it('reads the first CODEOWNERS of the base, which the change cannot edit', async () => {
  const before = { '.github/CODEOWNERS': '* @all\r\n/src/ @core\r\n', CODEOWNERS: '* @ignored' };
  const after = { '.github/CODEOWNERS': '* @author', 'src/a.c': 'a', 'src/b.c': 'b' };
  expect((await surfacesOf(before, after)).owners).toEqual([
    { owner: '@core', files: ['src/a.c', 'src/b.c'] },
    { owner: '@all', files: ['.github/CODEOWNERS'] },
  ]);
});
