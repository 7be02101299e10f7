import { audit, caused, marked, pages, places } from './check.js';

function usual(n) {
  return `---
title: Page ${n}
layout: doc
---

# Page ${n}

## Install the package

You can get it from GitHub, and your email goes to the API.

> [!NOTE]
> You need Node.js.

## Usage

\`\`\`js
run();
\`\`\`
`;
}

const site = pages(4, usual);

it('finds nothing in a page like the others', async () => {
  expect(await caused(site, { 'docs/new.md': usual(9) })).toEqual([]);
});

it('holds a new page to the conventions, and gives the evidence', async () => {
  const after = {
    'docs/new.md': `---
title: New
---

# New

## Usage

We say that we like our tool. ✗ voice
Get it from Github. ✗ terminology
Or by e-mail. ✗ terminology
But \`Github\`, github.com, [Github tips](https://example.com) and my-github are fine.
TODO: explain. ✗ placeholder
A TODO list is fine, and so is a \`TODO:\` in code.

#### Deep ✗ heading-level

![](https://example.com/a.png) ✗ image-alt

\`\`\`javascript ✗ code-language
\`\`\`

:::note ✗ admonition-style
Text.
:::

## Install the package

\`\`\`
plain
\`\`\`

## Configure Server Options

# Again ✗ page-title

See [this][nowhere]. ✗ broken-link
`,
  };
  const findings = await caused(site, after);
  const unmarked = [
    '3 front-matter-field',
    '27 section-order',
    '29 code-language',
    '33 heading-case',
    '33 empty-section',
  ];
  expect(places(findings)).toEqual(
    [...marked(after), ...unmarked.map((place) => `docs/new.md:${place}`)].sort(),
  );
  expect(findings.find(({ rule }) => rule === 'terminology')).toMatchObject({
    message: 'Write "GitHub", not "Github" (4 of 4 pages).',
    suggestion: 'Get it from GitHub. ✗ terminology',
  });
});

it.each([
  ['too few pages', pages(2, () => 'On GitHub.')],
  ['no clear majority', pages(5, (n) => (n < 3 ? 'On GitHub.' : 'On Github.'))],
  ['pages in another language', pages(4, () => 'On GitHub.', 'docs/de')],
])('enforces nothing with %s', async (_, before) => {
  expect(await caused(before, { 'docs/new.md': 'On Github.' })).toEqual([]);
});

it('does not learn from the change itself', async () => {
  const added = pages(20, () => 'On Github.', 'docs/new');
  expect(
    await caused(
      pages(3, () => 'On GitHub.'),
      added,
    ),
  ).toHaveLength(20);
});

it('checks Korean speech level, spacing and translation', async () => {
  const before = pages(3, () => '설정값을 저장합니다. 파일이 있습니다.\n', 'docs/ko');
  const after = {
    'docs/ko/new.md': `파일을 저장합니다. 버튼을 누르세요.
파일을 저장해요. ✗ speech-level
설정 값은 하나입니다. ✗ terminology

This is the text of the original, and it is left. ✗ untranslated
`,
  };
  expect(places(await caused(before, after))).toEqual(marked(after));
});

it('lets settings override conventions, terms and severities', async () => {
  const settings = `docs:
  conventions: { frontMatter: [owner] }
  terms: { sign in: [login] }
  ignoreTerms: [GitHub]
  generated: [docs/api]
  ignore: [docs/draft.md]
  rules: { broken-link: warning, image-alt: off }`;
  const findings = await caused(
    { ...site, '.github/sounding.yml': settings },
    {
      'docs/new.md': '# New\nLogin to Github ![](page-0.md) [a](api/x.md) [b](none.md)\n',
      'docs/draft.md': '[b](none.md)',
    },
  );
  expect(findings.map(({ severity, message }) => `${severity} ${message}`)).toEqual([
    'warning The front matter has no `owner` (set in the settings).',
    'warning The link to `none.md` leads nowhere.',
    'warning Write "Sign in", not "Login" (set in the settings).',
  ]);
});

it('silences a rule in place', async () => {
  const files = {
    'a.md': `<!-- sounding-ignore broken-link -->
[a](none.md)
[b](none.md) ✗ broken-link
[c](none.md) <!-- sounding-ignore -->
[d](none.md) <!-- sounding-ignore image-alt --> ✗ broken-link
<!-- sounding-ignore-start -->
[e](none.md)
<!-- sounding-ignore-end -->
[f](none.md) \`<!-- sounding-ignore -->\` ✗ broken-link
`,
    'b.mdx': '[a](none.md)\n\n{/* sounding-ignore-file broken-link */}\n',
  };
  expect(places(await audit(files))).toEqual(marked(files));
});

it('gives one finding for each page that does not parse, and goes on', async () => {
  const findings = await caused(site, {
    'docs/a.md': '---\ntitle: [open\n---\n\nOn Github.\n',
    'docs/b.md': '---\ntitle: a\ntitle: b\n---\n',
    'docs/c.md': '---\ntitle: a\n\n# Text\n',
    'docs/d.mdx': '# D\n\n<Box>\n\nOn Github.\n',
    'docs/e.mdx': '# E\n\nLess <3 and {a b}.\n',
    'docs/f.mdx': '# F\n\nimport { from "x"\n',
    'docs/g.md': '# G\n\n```js\nrun()\n\n## Next\n',
    'docs/h.md': '# H\n\n```js\nrun()\n\nText.\n\n```js\nrun()\n```\n',
    'docs/valid.mdx': `${usual(9)}\n{1 + 1} a < b $x^{2 y}$ <b>c</b> {/* note */}\n`,
    'docs/z.md': `${usual(9)}\n[a](none.md)\n`,
  });
  expect(places(findings)).toEqual([
    'docs/a.md:2 front-matter',
    'docs/b.md:3 front-matter',
    'docs/c.md:1 front-matter',
    'docs/d.mdx:3 mdx-syntax',
    'docs/e.mdx:3 mdx-syntax',
    'docs/f.mdx:3 mdx-syntax',
    'docs/g.md:3 code-fence',
    'docs/h.md:3 code-fence',
    'docs/z.md:21 broken-link',
  ]);
});

it('checks only structure and completeness in the fast mode', async () => {
  const page = `${usual(9)}\n[a](none.md) on Github. TBD\n\n#### Deep\n\nText.\n`;
  expect(places(await caused(site, { 'docs/new.md': page }, { fast: true }))).toEqual([
    'docs/new.md:21 placeholder',
    'docs/new.md:23 heading-level',
  ]);
});
