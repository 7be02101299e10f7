import { slug } from 'github-slugger';
import { mkdocsSlug, vitepressSlug } from '../../src/docs-gate/frameworks/slugs.js';
import { audit, marked, places } from './check.js';

it.each([
  ['1. Getting Started', '1-getting-started', '_1-getting-started', '1-getting-started'],
  ['Q & A', 'q--a', 'q-a', 'q-a'],
  ["What's new?", 'whats-new', 'what-s-new', 'whats-new'],
  ['foo_bar.baz()', 'foo_barbaz', 'foo-bar-baz', 'foo_barbaz'],
  ['Café', 'café', 'cafe', 'cafe'],
  ['配置', '配置', '配置', ''],
  ['🚀 Launch', '-launch', '🚀-launch', 'launch'],
  ['a - b', 'a---b', 'a-b', 'a-b'],
])('slugs "%s" as each renderer does', (heading, ...expected) => {
  expect([slug(heading), vitepressSlug(heading), mkdocsSlug(heading)]).toEqual(expected);
});

const github = {
  'README.md': `# Tool

[a](docs/my%20guide.md#-launch) [b](<docs/my guide.md#配置>) [c](/docs) [d](src/a.ts#L3)
[e](docs/my%20guide.md#%E9%85%8D%E7%BD%AE) [f](docs/my%20guide.md#twice-1) [g](#Tool) [h](#top)
[i](../../issues) [j](mailto:a@example.com) [k]({{ site.url }}/x) [l](docs/my%20guide.md?plain=1#named)
[m](docs/wide.md#wide) [n](docs/windows.md#windows) [o](docs/my%20guide.md#the-run-command)
\`[code](none.md)\` <!-- [hidden](none.md) --> \\[escaped](none.md) rows[0][1]
[![badge](none.png)](src/a.ts) ✗ missing-image
[case](docs/Wide.md) ✗ broken-link
[no extension](docs/wide) ✗ broken-link
[custom](docs/my%20guide.md#own) ✗ broken-anchor
[two
lines](none.md "Title") ✗ broken-link
<a href="none.md">html</a> ✗ broken-link
<img alt="x" src='none.png'> ✗ missing-image
[climbs](../outside.md) ✗ broken-link

    [indented](none.md)

~~~md
[fenced](none.md)
~~~

| a |
|---|
| [cell](none.md) ✗ broken-link |

[label]: none.md "✗ broken-link"
`,
  'docs/my guide.md':
    '# Guide\n## 🚀 Launch\n## 配置\n## Twice\n## Twice\n## Title {#own}\n<a name="named"></a>\n\nThe `run` *command*\n---\n',
  'docs/wide.md': Buffer.from('\uFEFF# Wide\r\n', 'utf16le'),
  'docs/windows.md': '\uFEFF---\r\ntitle: x\r\n---\r\n# Windows\r\n',
  'src/a.ts': '',
  'test/fixtures/broken.md': '[x](none.md)',
};

const vitepress = {
  'site/.vitepress/config.mts': `import { defineConfig } from 'vitepress'
import { guide } from './menus'
throw new Error('never run')
export default defineConfig({
  srcDir: 'src',
  rewrites: { 'packages/:pkg/docs/:page*': ':pkg/:page*' },
  themeConfig: { sidebar: { '/guide/': { base: '/guide/', items: guide() } } },
})`,
  'site/.vitepress/menus.ts': `export function guide() {
  return [
    { text: 'Start', link: 'start#intro' },
    { text: 'Gone', link: 'gone' }, // ✗ broken-navigation
  ]
}`,
  'site/src/index.md': `[a](/guide/start) [b](guide/start.html#_1-setup) [c](./guide/start.md#own) [d](/guide/)
[e](/core/api#what-s-new) [f](/demo.html) ![g](/logo.png) [h](guide/start#included) [i](/items/7)
[slash](/guide/start/) ✗ broken-link
[github slug](/guide/start#1-setup) ✗ broken-anchor
![public](/public/none.png) ✗ missing-image
<!--@include: ./none.md--> ✗ broken-include

<<< @/snippets/none.js#region ✗ broken-include

:::: details Outer
::: tip
Inner.
:::
::::

::: warning ✗ admonition
Never closed.
`,
  'site/src/guide/index.md': '# Guide',
  'site/src/guide/start.md':
    '## 1. Setup\n## Title {#own}\n## ✗ duplicate-anchor {#own}\n<!--@include: ../parts/more.md-->\n',
  'site/src/parts/more.md': '## Included\n\n[host](#own)\n',
  'site/src/items/[id].md': '# Item',
  'site/src/packages/core/docs/api.md': "## What's new?",
  'site/src/public/logo.png': 'x',
  'site/src/public/demo.html': 'x',
};

const mkdocs = {
  'mkdocs.yml': `docs_dir: manual
plugins: [mkdocstrings]
markdown_extensions:
  - admonition
  - attr_list
  - pymdownx.snippets
  - pymdownx.emoji:
      emoji_index: !!python/name:material.extensions.emoji.twemoji
nav:
  - index.md
  - Guide:
      - Use: guide/use.md
      - Gone: guide/gone.md # ✗ broken-navigation
  - Site: https://example.com/x.md
`,
  'manual/index.md': `[a](guide/use.md#twice_1) [b](guide/use.md#_1) [c](guide/use/#own) [d](/elsewhere/)
[e](api.md#pkg.run) [f](guide/use.md#para)
[github repeat](guide/use.md#twice-1) ✗ broken-anchor
[outside](../README.md) ✗ broken-link

!!! note "Title"

    [inside](none.md) ✗ broken-link

    \`\`\`md
    [fenced](none.md)
    \`\`\`

--8<-- "none.txt" ✗ broken-include
`,
  'manual/guide/use.md': `## Twice\n## Twice\n## 配置\n## Title {: #own }\nText\n{ #para }\n
[url](../../api/) <img alt="x" src="../../logo.png">
[as a file](../api) ✗ broken-link
`,
  'manual/api.md': '::: pkg\n',
  'manual/logo.png': 'x',
  'README.md': '',
};

const docusaurus = {
  'website/docusaurus.config.js': `const config = { baseUrl: '/tool/', presets: [['classic', {
  docs: { path: '../docs', sidebarPath: require.resolve('./sidebars.js') } }]],
  plugins: [['@docusaurus/plugin-content-docs', { id: 'team', path: 'team', routeBasePath: 'team' }]] }
module.exports = config`,
  'website/sidebars.js': `module.exports = { docs: [
  'intro',
  { type: 'category', label: 'Guides', link: { type: 'generated-index', slug: '/all' }, items: [
    { type: 'doc', id: 'guides/setup' },
    'guides/install', // ✗ broken-navigation
  ] },
] }`,
  'docs/intro.md': `import Part from './_part.mdx'
import Box from '@site/src/Box'
import Tabs from '@theme/Tabs'
import None from '@site/src/None' // ✗ broken-include

[a](guides/setup#own) [b](./02-guides/01-install.md#note) [c](/docs/moved) [d](/docs/guides) [e](/about)
[f](/team/people) [g](/docs/category/guides) [h](/docs/all) ![i](/img/a.png) ![j](@site/static/img/a.png)
[k](#from-part) [l](/tool/docs/moved) [m](/old/page) [n](pathname:///raw.html) [o](/02-guides/index.md)
[file name as route](/docs/guides/install) ✗ broken-link
[replaced id](guides/setup#title) ✗ broken-anchor
![static](img/a.png) ✗ missing-image

<Tabs>
    <Box label="a > b" style={{ a: 1 }}>
        [indented](none.md) ✗ broken-link

        \`\`\`js
        const a = <b>{[x](none)
        \`\`\`
    </Box>
</Tabs>

::: tip ✗ admonition
Spaced.
:::
`,
  'docs/_part.mdx': '## From part\n',
  'docs/02-guides/index.md': '[sibling](setup)',
  'docs/02-guides/01-install.md': '---\nid: setup\n---\n## Title {#own}\n## Other {/* #note */}\n',
  'docs/other.md': '---\nslug: /moved\n---\n',
  'website/team/people.md': '# People',
  'website/i18n/ko/docusaurus-plugin-content-docs/current/intro.md': '[fallback](./other.md)',
  'website/src/pages/about.tsx': '',
  'website/src/Box/index.tsx': '',
  'website/static/img/a.png': 'x',
  'website/static/_redirects': '/old/* /docs/intro\n/* /404.html 404\n',
};

const nextra = {
  'next.config.mjs': `import nextra from 'nextra'
export default nextra({})({ redirects: () => [{ source: '/start', destination: '/docs/use' }] })`,
  'content/en/docs/_meta.js': `export default {
  use: 'Use',
  '---': { type: 'separator' },
  site: { href: 'https://example.com' },
  gone: <b>Gone</b>,
  lost: 'Lost', // ✗ broken-navigation
}`,
  'content/en/docs/use.mdx': '# Use\n## Title [#My Id]\n',
  'content/ko/docs/use.mdx': '# 사용\n## 제목\n[a](/docs/use#제목) [b](/en/docs/use#my-id)\n',
  'content/en/index.mdx': `[a](/docs/use#my-id) [b](docs/use.mdx) [c](/start) [d](/pricing) ![e](/a.png)
[title](/docs/use#use) ✗ broken-anchor
[route](/docs/none) ✗ broken-link
![image](/none.png) ✗ missing-image
`,
  'app/[lang]/[[...mdxPath]]/page.jsx': '',
  'app/[lang]/(site)/pricing/page.tsx': '',
  'public/a.png': 'x',
};

const fumadocs = {
  'source.config.ts':
    "import { defineDocs } from 'fumadocs-mdx/config'\ndefineDocs({ dir: 'content/docs' })",
  'app/docs/[[...slug]]/page.tsx': '',
  'content/docs/meta.json':
    '{ "pages": ["use", "---Rest---",\n"gone", // ✗ broken-navigation\n"..."] }',
  'content/docs/use.mdx': '## Title [#own]\n[a](/docs/use#own)\n[b](/docs/none) ✗ broken-link\n',
  'content/docs/none.ko.mdx': '',
  'content/docs/use.ko.mdx': '## 제목\n[a](/docs/use#제목)\n[b](#own) ✗ broken-anchor\n',
};

const jekyll = {
  'docs/_config.yml': '',
  'docs/index.md':
    '[a](use.html#own) [b](/permalink/) [c](generated)\n[d](none.md) ✗ broken-link\n',
  'docs/use.md': '## Title {#own}\n',
};

function under(folder, files) {
  return Object.fromEntries(
    Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]),
  );
}

const several = {
  ...github,
  ...under('a', vitepress),
  ...under('b', docusaurus),
  ...under('c', nextra),
};

it.each(
  Object.entries({ github, vitepress, mkdocs, docusaurus, nextra, fumadocs, jekyll, several }),
)('finds the marked errors and no others: %s', async (_, files) => {
  expect(places(await audit(files), 'error')).toEqual(marked(files));
});

it('leaves what cannot be decided at info', async () => {
  const findings = await audit({
    '.gitignore': '/docs/api/\n',
    'docs/.vitepress/config.js':
      'export default { rewrites: (id) => id.slice(3), themeConfig: { sidebar: makeSidebar("docs") } }',
    'docs/a.md': '[rewritten](/b)\n',
    'README.md': '[built](docs/api/index.md)\n',
  });
  expect(findings.map(({ path, severity }) => [path, severity])).toEqual([
    ['README.md', 'info'],
    ['docs/a.md', 'info'],
  ]);
});

it('doubts the links of pages that are written to be published elsewhere', async () => {
  const modules = [1, 2, 3, 4, 5].flatMap((n) => [
    [`lib/m${n}/readme.md`, '[options](../../options.md)'],
    [`lib/m${n}/index.ts`, ''],
  ]);
  const findings = await audit({ ...Object.fromEntries(modules), 'README.md': '[x](options.md)' });
  expect(places(findings, 'error')).toEqual(['README.md:1 broken-link']);
});
