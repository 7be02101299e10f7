import {
  asRoute,
  followUrl,
  isAssetUrl,
  routeMatcher,
} from '../../src/docs-gate/frameworks/routes.js';
import * as paths from '../../src/docs-gate/page-paths.js';
import { linkWords } from '../../src/docs-gate/search.js';
import { relativeTo } from '../../src/docs-gate/tree.js';
import { encodePath, splitUrl, targetOf } from '../../src/docs-gate/urls.js';

it.each([
  ['guide/start.md', 'guide/start'],
  ['guide/index.mdx', 'guide'],
  ['/guide/start.html', 'guide/start'],
  ['index.md', ''],
  ['reindex.md', 'reindex'],
])('%s is served at %j', (path, route) => {
  expect(asRoute(path)).toBe(route);
});

it.each([
  ['/api', 'guide/start', false, 'api'],
  ['next', 'guide/start', false, 'guide/next'],
  ['next', 'guide/start', true, 'guide/start/next'],
  ['../../../api', 'guide/start', false, 'api'],
])('a browser follows %s from %s (trailing slash: %s) to %s', (url, from, slash, route) => {
  expect(followUrl(url, from, slash)).toBe(route);
});

it.each([
  ['docs', 'docs/a.md', 'a.md'],
  ['docs', 'docs', ''],
  ['', 'a.md', 'a.md'],
  ['docs', 'docs-old/a.md', 'docs-old/a.md'],
])('seen from %j, %s is %j', (folder, path, inner) => {
  expect(relativeTo(folder, path)).toBe(inner);
});

it.each([
  ['/old/:page', 'old/start', true],
  ['/old/:page', 'old/guide/start', false],
  ['/old/:path*', 'old/guide/start', true],
  ['/old/*', 'old', true],
  ['/old/*', 'older', false],
  ['/v1.0/start', 'v1x0/start', false],
  ['/:a/:b/:c/:d', 'a/b/c/d', false],
])('the redirect %s covers %s: %s', (pattern, route, covers) => {
  expect(routeMatcher([pattern])(route)).toBe(covers);
});

it.each([
  ['logo.svg', true],
  ['/files/data.tar.gz', true],
  ['/docs/v1.2', false],
  ['start.html', false],
  ['start.mdx', false],
])('%s is an asset: %s', (url, isAsset) => {
  expect(isAssetUrl(url)).toBe(isAsset);
});

it.each([
  ['a.md?plain=1#top', 'a.md', 'top'],
  ['my%20page.md#caf%C3%A9', 'my page.md', 'café'],
  ['100%.md', '100%.md', ''],
  ['a%E0.md', 'a%E0.md', ''],
  ['#a#b', '', 'a#b'],
])('%s names the file %j and the anchor %j', (url, path, fragment) => {
  expect(splitUrl(url)).toEqual({ path, fragment });
});

it('encodes only what would end a link', () => {
  expect(encodePath('café (old) #1.md')).toBe('café%20%28old%29%20%231.md');
});

it.each([
  ['../a.md#top', '../a.md'],
  ['https://example.com/a.md', undefined],
  ['//example.com/a.md', undefined],
  ['mailto:a@example.com', undefined],
  ['#top', undefined],
  ['{{ site.url }}/a', undefined],
  ['$BASE/a.md', undefined],
])('the link %s is checked as %s', (url, path) => {
  expect(targetOf({ url, kind: 'link' })?.path).toBe(path);
});

it.each([
  ['docs/01-start.md', ['start']],
  ['docs/start.ko.mdx', ['start']],
  ['docs/02-guide/index.md', ['index', 'guide', './']],
  ['src/Card.tsx', ['/Card', 'Card.tsx']],
])('a link to %s holds one of %j', (path, words) => {
  expect(linkWords(path)).toEqual(words);
});

it.each([
  ['docs/ko/start.md', 'ko'],
  ['docs/start.zh-CN.md', 'zh-CN'],
  ['README_ja.md', 'ja'],
  ['docs/go/start.md', ''],
])('%s is in the language %j', (path, language) => {
  expect(paths.languageOf(path)).toBe(language);
});

it.each([
  ['docs/start.md', []],
  ['docs/migrations.md', []],
  ['CHANGELOG.md', ['isArchive', 'isHistory']],
  ['versioned_docs/version-1/start.md', ['isArchive', 'isHistory']],
  ['docs/upgrading.md', ['isHistory']],
  ['blog/launch.md', ['isHistory']],
  ['.github/SUPPORT.md', ['isBoilerplate']],
  ['LICENSE.md', ['isBoilerplate']],
  ['docs/_install.mdx', ['isPartial']],
  ['content/_index.md', []],
  ['website/sidebars.ts', ['isSiteSetting']],
  ['content/meta.json', ['isSiteSetting']],
])('%s has the roles %j', (path, roles) => {
  const all = ['isArchive', 'isHistory', 'isBoilerplate', 'isPartial', 'isSiteSetting'];
  expect(all.filter((role) => paths[role](path))).toEqual(roles);
});
