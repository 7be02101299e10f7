import { parseSettings } from '../../src/config/parse.js';
import { globMatcher } from '../../src/text/globs.js';

const paths = ['docs/drafts/a.md', 'docs/old/b.md', 'docs/old/c.mdx', 'docs/Hello, you.md'];

it.each([
  ['docs/drafts, docs/old', [0, 1, 2]],
  ['docs/drafts,**/*.mdx', [0, 2]],
  ['\n    - docs/drafts, docs/old', [0, 1, 2]],
  ['|\n    docs/drafts\n    docs/old', [0, 1, 2]],
  ['docs/{drafts,old}/*.md, c.mdx', [0, 1, 2]],
  ['docs/Hello, you.md', [3]],
  ['docs\\old', [1, 2]],
  ['[docs, "!docs/old"]', [0, 3]],
  ['./', [0, 1, 2, 3]],
])('reads the patterns %j', (written, matched) => {
  const { docs } = parseSettings(`docs:\n  ignore: ${written}\n`, 'sounding.yml');
  expect(paths.filter(globMatcher(docs.ignore))).toEqual(matched.map((index) => paths[index]));
});

it('reads a version in quotes, and still refuses another', () => {
  expect(parseSettings('version: "1"', 'sounding.yml').version).toBe(1);
  expect(() => parseSettings('version: "2"', 'sounding.yml')).toThrow(
    'reads settings of version 1',
  );
});
