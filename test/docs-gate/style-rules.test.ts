import { orderedPairs } from '../../src/docs-gate/conventions/structure.js';
import { Page } from '../../src/docs-gate/page/page.js';
import { codeLanguage } from '../../src/docs-gate/rules/code-language.js';
import { emptySection } from '../../src/docs-gate/rules/empty-section.js';
import { imageAlt } from '../../src/docs-gate/rules/image-alt.js';
import { pageTitle } from '../../src/docs-gate/rules/page-title.js';
import { sectionOrder } from '../../src/docs-gate/rules/section-order.js';

function enforced(value) {
  return { value, enforced: true };
}

function check(rule, text, conventions = {}) {
  const page = new Page('a.md', text, 'commonmark');
  const problems = [...rule.check({ page, site: { includesOf: () => [] }, conventions })];
  return problems.map(({ at, message }) => ({ line: page.lines.at(at), message }));
}

function lines(rule, text, conventions?) {
  return check(rule, text, conventions).map(({ line }) => line);
}

it.each([
  ['## A\n## B\nText.', [1]],
  ['## A\n### B\nText.', []],
  ['## A\n<!-- later -->', [1]],
  ['## A\n<!-- @include: b.md -->', []],
  ['## [A](a.md)', []],
  ['## run(a)\n## run(a, b)\nText.', []],
  ['### run(a)\n## B\nText.', [1]],
])('%j has empty sections on the lines %j', (text, expected) => {
  expect(lines(emptySection, text)).toEqual(expected);
});

it.each([
  ['![ ](img/a.png?raw=1)', ['a.png']],
  ['![](https://example.com/badge/)', ['badge']],
  ['![](/)', ['/']],
  ['![A](a.png) [](b.md)', []],
  ['<img src="a.png"> <img>', ['a.png', 'img']],
  ['<img src="a.png" alt=""> <img {...props} />', []],
])('in %j, the images %j have no alt text', (text, names) => {
  expect(check(imageAlt, text).map(({ message }) => message)).toEqual(
    names.map((name) => `The image \`${name}\` has no alt text.`),
  );
});

it.each([
  ['one', '# A\n# B\n# C', [2]],
  ['one', 'Text.\n## A', [2]],
  ['one', '---\ntitle: A\n---\n## B', []],
  ['one', 'Text.', []],
  ['none', '## A\n# B\n# C', [2]],
  ['none', '<h1>A</h1>', []],
  ['several', '## A', []],
])('where titles are %s, %j is reported on the lines %j', (use, text, expected) => {
  expect(lines(pageTitle, text, { title: enforced(use) })).toEqual(expected);
});

it.each([
  ['## A\n## B\n## C', []],
  ['## C\n## B\n## A', [3]],
  ['## C\n## B', [2]],
  ['## A\n## B\n## A', []],
  ['### B\n## A', []],
])('against the order A, B, C, %j is reported on the lines %j', (text, expected) => {
  const conventions = { sectionOrder: orderedPairs(['A', 'B', 'C']).map(enforced) };
  expect(lines(sectionOrder, text, conventions)).toEqual(expected);
});

it.each([
  ['', true, [1]],
  ['', false, []],
  ['javascript', true, [1]],
  ['js', true, []],
  ['py', true, []],
])('a block tagged %j, where naming a language is %s, gives %j', (tag, named, expected) => {
  const conventions = { codeLanguage: enforced(named), fenceTags: [enforced('js')] };
  expect(lines(codeLanguage, `\`\`\`${tag}\na\n\`\`\``, conventions)).toEqual(expected);
});
