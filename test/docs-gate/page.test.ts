import { applyEdits } from '../../src/docs-gate/edits.js';
import { readFrontMatter } from '../../src/docs-gate/page/front-matter.js';
import { Page } from '../../src/docs-gate/page/page.js';

function page(text, dialect = 'commonmark') {
  return new Page('a.md', text, dialect);
}

it.each([
  ['[a](b.md "title")', 'commonmark', ['link b.md']],
  ['[![a](b.png)](c.md)', 'commonmark', ['image b.png', 'link c.md']],
  ['[a](<b c.md>)', 'commonmark', ['link b c.md']],
  ['![a][logo]\n\n[logo]: b.png', 'commonmark', ['image b.png']],
  ['<a href="b.md"><img src="c.png"></a>', 'commonmark', ['link b.md', 'image c.png']],
  ['`[a](b.md)` <!-- [a](c.md) --> \\[a](d.md)', 'commonmark', []],
  ['Text.\n\n    [a](b.md)', 'commonmark', []],
  ['Text.\n\n    [a](b.md)', 'mdx', ['link b.md']],
  ['<Link to="/b" /> <Link to={c} />', 'mdx', ['link /b']],
  ['```mdx-code-block\n[a](b.md)\n```', 'mdx', ['link b.md']],
  ['<A b={`\\`\n\n[a](b.md)`} /> [c](d.md)', 'mdx', ['link d.md']],
  ['!!! note\n\n    [a](b.md)', 'python-markdown', ['link b.md']],
])('%j, as %s, has the links %j', (text, dialect, links) => {
  expect(page(text, dialect).links.map(({ kind, url }) => `${kind} ${url}`)).toEqual(links);
});

it.each([
  ['## The `run` *step*', 'The run step', undefined],
  ['Start\n=====', 'Start', undefined],
  ['## Start {#go}', 'Start', { id: 'go', syntax: 'braces' }],
  ['## Start [#go]', 'Start', { id: 'go', syntax: 'brackets' }],
  ['## Start <!-- #go -->', 'Start', { id: 'go', syntax: 'comment' }],
])('the heading %j is titled %s, with the id %j', (text, title, custom) => {
  expect(page(text).headings.map((each) => [each.title, each.custom])).toEqual([[title, custom]]);
});

it.each([
  ['---\ntitle: Start\n---\n', { title: 'Start' }, undefined],
  ['---\ntitle: "a: b"\ntags: [a]\nid:\n---\n', { title: 'a: b', id: null }, undefined],
  ['---\nOnly text.\n---\n', {}, undefined],
  ['+++\ntitle = "a"\n+++\n', {}, undefined],
  ['---\ntitle: Start\n', {}, 'it has no closing `---`'],
  ['---\nid: a\nid: b\n---\n', { id: 'b' }, '`id` is set twice'],
])('the front matter of %j is %j, with the fault %s', (text, fields, reason) => {
  const read = readFrontMatter(text);
  expect(Object.fromEntries(read.fields)).toEqual(fields);
  expect(read.fault?.reason).toBe(reason);
});

it.each([
  ['a <!-- sounding-ignore -->\nb', [1]],
  ['<!-- sounding-ignore -->\n\na\nb', [1, 2, 3]],
  ['<!-- sounding-ignore -->\n```\na\n```\nb', [1, 2, 3, 4]],
  ['a\n<!-- sounding-ignore-start -->\nb\n<!-- sounding-ignore-end -->\nc', [2, 3, 4]],
  ['a\n<!-- sounding-ignore-file broken-link, voice -->', [1, 2]],
  ['a <!-- sounding-ignore broken-link -->', []],
  ['Write `<!-- sounding-ignore-file -->`.', []],
  ['```\n<!-- sounding-ignore-file -->\n```', []],
])('%j silences the rule voice on the lines %j', (text, silenced) => {
  const { isSilenced } = page(text);
  const lines = text.split('\n').map((_, index) => index + 1);
  expect(lines.filter((line) => isSilenced('voice', line))).toEqual(silenced);
});

it.each([
  ['in any order', [4, 5, 'E'], [0, 1, 'A'], 'AbcdE'],
  ['once when repeated', [1, 1, '-'], [1, 1, '-'], 'a-bcde'],
  ['without the later of two that overlap', [0, 3, 'X'], [2, 5, 'Y'], 'Xde'],
])('edits are applied %s', (_, first, second, result) => {
  const edits = [first, second].map(([start, end, text]) => ({ start, end, text }));
  expect(applyEdits('abcde', edits)).toBe(result);
});
