import fc from 'fast-check';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { parseSettings } from '../../src/config/parse.js';
import { findFixes } from '../../src/docs-gate/fixes.js';
import { anatomyOf } from '../../src/docs-gate/page/anatomy.js';
import { Page } from '../../src/docs-gate/page/page.js';
import { damageOf } from '../../src/docs-gate/withhold.js';
import { Snapshot } from '../../src/git/snapshot.js';
import { sounding } from '../support/cli.js';
import { createRepository } from '../support/repository.js';
import { audit, marked, places } from './check.js';

const settings = parseSettings(
  'docs: { terms: { JSON: [], command line: [cli], email: [e-mail], Node.js: [Node], Go: [golang], Glaze: [glaze], manual: [docs], 한글: [hangul] }, conventions: { frontMatter: [title] } }',
  'sounding.yml',
);

/** Fixes one page, beside a page that it may link to. */
async function fix(content, path = 'docs/page.md') {
  const files = {
    [path]: Buffer.from(content),
    'docs/moved/kiln.md': Buffer.from('---\ntitle: Kiln\n---\n'),
  };
  const entries = Object.entries(files).map(([id, { length }]) => [
    id,
    { id, mode: '100644', type: 'file', size: length },
  ]);
  const head = new Snapshot('head', new Map(entries), async (id) => files[id]);
  const change = { base: head, head, files: [], commits: [], kindOf: () => 'docs' };
  const result = await findFixes({ change, settings, contracts: [], all: true });
  const bytes = result.files[0]?.bytes ?? files[path];
  const withheld = result.remaining.flatMap((finding) => finding.withheld ?? []);
  return { bytes, text: bytes.toString(), withheld };
}

const titled = '---\ntitle: Page\n---\n\n';

/** No fix may touch these. */
const untouchable = [
  '```toml\nformat = json\n```',
  '~~~\nas json\n\nTODO\n~~~',
  'Set `as json` and <code>as json</code>.',
  'Press <kbd>as json</kbd> or <samp>as json</samp>.',
  '<pre>\n  as json\n\nTODO\n\n</pre>',
  '<div class="mermaid">\ngraph json\n</div>',
  '<details>\n```\nas json\n```\n</details>',
  '<CodeBlock>\nas json\n</CodeBlock>',
  '<!-- TODO\nAsk about json first.\n-->',
  '<!--\nTODO\n\nas json\n-->',
  '{/* TODO\nas json\n*/}',
  '{{< highlight toml >}}\nformat = json\n\nTODO\n\n{{< /highlight >}}',
  '{{< tab header="Shell" >}}\ncurl json\n{{< /tab >}}',
  '{{< figure\n  kind = json\n>}}',
  '{% highlight sh %}\ncurl json\n{% endhighlight %}',
  '{% capture sample %}\ncurl json\n{% endcapture %}',
  ':::{code-block} sh\ncurl json\n:::',
  '$$\nx = json\n$$',
  'TODO:\n\n- Raise the price.',
  'TODO\nRaise the price.',
  'See [[as json]] and a note[^e-mail].',
  '## By e-mail\n\nWrite.',
  '<FileTree>\n- src/\n  - json the data\n</FileTree>',
  '- json/\n- json',
  '| format |\n| - |\n| json |',
  '/// json | div.grid\n///',
  '::: shop\n    handler: json',
  '% a comment on json',
  ':::{tab-item} A\n:sync: json\n:::',
  '<<< ./a.js{1,2 json}',
  '--8<--\nas json\n--8<--',
  '{::comment}\nas json\n{:/comment}',
  '{% raw %}\n    as json\n{% endraw %}',
  'So \\( 1 + json + 1 \\) and $x + json + 1$.',
  '\\[\nx = json + 1\n\\]',
  'See [json][] and set&colon;json.',
  'Mail json@a.test, set $json or %json% in C:\\json\\a.',
  'Call json:8080 with --format json now.',
  'The release date is:\n\nTBD',
  'Each node of the tree has a type.',
  "The mode is one of 'auto|json|cli'.",
  'Pick the **cli** scope, then **json** and **CLI**.',
  'It prints "no json for the CLI" and stops.',
  'It will go on, so run go install.',
  '- json: for programs\n- json - the same\n- json (the default)',
  'Run ALTER COMMAND LINE from a Command Line.',
  'See ["Why the CLI is hard"](https://a.test) and [the CLI book](https://a.test).',
  'These docs are short.',
  'The Json type is `Json`.',
  'Fill the golang section, under `golang`.',
  'See <a href="https://a.test">the CLI book</a> or [the CLI class][shop.Cli].',
  '## Steps\n\n1. Build.\n\n   #### Windows\n\n   Wait.\n\n2. Run.',
  'For JSON (json) there is a parser.',
  'Get the Node Version Manager, or the Acme CLI.',
  '[Acme CLI](https://a.test) does it.',
];

describe('a fix', () => {
  it.each(untouchable)('leaves alone: %j', async (piece) => {
    const { text } = await fix(`${titled}It is json.\n\n${piece}\n\nAnd json.\n`);
    expect(text).toBe(`${titled}It is JSON.\n\n${piece}\n\nAnd JSON.\n`);
  });

  it.each([
    [
      '{{< tab >}}\ncurl json\n{{< /tab >}}',
      'it would change what a template or shortcode is given',
    ],
    ['Press <kbd>as json</kbd>.', 'it would change code'],
    [
      'See [e-mail].\n\n[e-mail]: https://a.test',
      'it would change how the text around it is shown',
    ],
    ['- One.\n\n<!-- TODO -->\n\n- Two.', 'it would change how the text around it is shown'],
  ])('is withheld and named: %j', async (piece, reason) => {
    const page = `${titled}${piece}\n`;
    expect(await fix(page)).toMatchObject({ text: page, withheld: [reason] });
  });

  it.each([
    ['docs/a.md', 'Use the CLI, or\nCLI tools.', 'Use the command line, or\ncommand line tools.'],
    ['docs/a.md', 'CLI first. **CLI next.**', 'Command line first. **Command line next.**'],
    ['docs/a.md', "A (json one), [json](#) or json's.", "A (JSON one), [JSON](#) or JSON's."],
    ['docs/a.md', 'Use golang and glaze here.', 'Use Go and Glaze here.'],
    ['docs/a.md', 'Install Node first.', 'Install Node.js first.'],
    ['docs/a.md', 'Say "a" in json or "b".', 'Say "a" in JSON or "b".'],
    ['docs/a.md', "It's json, as users' files are.", "It's JSON, as users' files are."],
    ['docs/a.md', '- Json\n- 使用json格式', '- JSON\n- 使用JSON格式'],
    ['docs/a.md', 'Try an hangul e-mail.', 'Try an hangul email.'],
    ['docs/de/a.md', 'Die cli gibt json aus.', 'Die cli gibt JSON aus.'],
  ])('fits its sentence in %s: %j', async (path, before, after) => {
    expect((await fix(`${titled}${before}\n`, path)).text).toBe(`${titled}${after}\n`);
  });

  it('is withheld when the encoding cannot hold it, and the others are made', async () => {
    const page = Buffer.from(`${titled}Café json in hangul.\n`, 'latin1');
    const { bytes, withheld } = await fix(page);
    expect(bytes.toString('latin1')).toBe(`${titled}Café JSON in hangul.\n`);
    expect(withheld).toEqual(["the file's encoding cannot hold it"]);
  });

  it.each([
    '{formats.map(\n  json => json\n)}',
    'export function Sample() {\n  const close = "}";\n\n  return json;\n}',
    "export const Sample = () => (\n  <p>It's one</p>\n\n  , json\n);",
    'export const query = `\n  select\n\n  json\n`;',
  ])('leaves the code of MDX alone: %j', async (code) => {
    const { text } = await fix(`${titled}${code}\n\nIt is json.\n`, 'docs/page.mdx');
    expect(text).toBe(`${titled}${code}\n\nIt is JSON.\n`);
  });

  it.each([
    ['```sh\nrun\n``\n', '```sh\nrun\n```\n'],
    ['````md\n```sh\nrun\n```\n', '````md\n```sh\nrun\n```\n'],
    ['```sh\nrun\n\nText.\n\n~~~\nstop\n~~~\n', '```sh\nrun\n\nText.\n\n~~~\nstop\n~~~\n'],
  ])('closes a code block only at its one possible end: %j', async (before, after) => {
    expect((await fix(titled + before)).text).toBe(titled + after);
  });

  it.each(
    [
      ['---\n# keep\n---\n', '---\n# keep\ntitle: Page\n---\n'],
      ['---\n---\n', '---\ntitle: Page\n---\n'],
      ['---\ntítulo: a\n---\n', '---\ntítulo: a\ntitle: Page\n---\n'],
      ['---\n{ layout: a }\n---\n'],
      ['---\n  layout: a\n---\n'],
      ['\n---\nlayout: json\n---\n'],
      ['+++ \nlayout = "a"\n+++\n'],
      ['{\n  "layout": "a"\n}\n'],
      ['---js\n{ layout: json }\n---\n'],
    ].map(([before, after = before]) => [before, after]),
  )('never makes a second front matter: %j', async (before, after) => {
    expect((await fix(`${before}\n# Page\n\nText.\n`)).text).toBe(`${after}\n# Page\n\nText.\n`);
  });

  it('keeps what it must not touch, makes the rest, and has nothing to do a second time', async () => {
    const mendable = [
      ['Send json by e-mail.', 'Send JSON by email.'],
      ['> A *json* quote.', '> A *JSON* quote.'],
      ['| a |\n| - |\n| As json |', '| a |\n| - |\n| As JSON |'],
      ['See [it](kiln.md "Kiln").', 'See [it](moved/kiln.md "Kiln").'],
      ['Done.\n\n<!-- TODO -->\n\nNext.', 'Done.\n\nNext.'],
      ['Done.\n\nTBD\n\nNext.', 'Done.\n\nNext.'],
    ];
    const pieces = fc.oneof(
      fc.constantFrom(...mendable),
      fc.constantFrom(...untouchable.map((piece) => [piece, piece])),
    );
    const openings = fc.constantFrom(
      [titled, titled],
      ['', titled],
      ['---\n# keep\n---\n\n', '---\n# keep\ntitle: Page\n---\n\n'],
    );
    const property = fc.asyncProperty(
      openings,
      fc.array(pieces, { maxLength: 10 }),
      fc.constantFrom('\n', '\r\n', '\r'),
      async (opening, chosen, ending) => {
        const [before, after] = [0, 1].map((side) =>
          `${opening[side]}${['# Page', ...chosen.map((piece) => piece[side])].join('\n\n')}\n`.replaceAll(
            '\n',
            ending,
          ),
        );
        expect((await fix(before)).text).toBe(after);
        expect((await fix(after)).text).toBe(after);
      },
    );
    await fc.assert(property, { seed: 13, numRuns: 200 });
  });

  it('keeps code and comments, and settles, in any jumble of marks', async () => {
    const line = fc.constantFrom(
      ...[
        '',
        '',
        'It is json.',
        '    json',
        '- json',
        '> json',
        '# One',
        '#### Four',
        '---',
        '===',
      ],
      ...[
        'TODO',
        '<!-- TODO -->',
        '<!-- TODO',
        '-->',
        '`json',
        'json`',
        '```',
        '<div>',
        '[a](kiln.md)',
      ],
    );
    const property = fc.asyncProperty(
      fc.array(line, { maxLength: 14, size: 'max' }),
      async (lines) => {
        const page = `${titled}${lines.join('\n')}\n`;
        const { text } = await fix(page);
        expect(literalsOf(text)).toEqual(literalsOf(page));
        expect((await fix(text)).text).toBe(text);
      },
    );
    await fc.assert(property, { seed: 14, numRuns: 400 });
  });
});

/** By another parser than the one that the fixes are checked with. */
function literalsOf(page) {
  function visit({ type, value = '', children = [] }) {
    if (type === 'code' || type === 'inlineCode') return [value.trimEnd()];
    if (type !== 'html') return children.flatMap(visit);
    const comments = value.match(/<!--[^]*?(-->|$)/g) ?? [];
    return comments.filter((comment) => comment !== '<!-- TODO -->');
  }
  return visit(fromMarkdown(page.slice(titled.length)));
}

it.each([
  ['<!-- a\nb -->\n', '<!-- a\n', '', 'comment'],
  ['Run `a b`.\n', 'a b', 'a c', 'code'],
  ['---\nkind: a\n---\n', 'kind', 'sort', 'front matter'],
  ['[a](one.md)\n', 'one', 'two', 'destination'],
  ['# One\n', 'One', 'Two', 'anchor'],
  ['One two.\n', 'One', '- One', 'layout'],
  ['One two.\n', 'One', 'Three', undefined],
])('whichever rule asks: in %j, %j to %j damages %s', (text, old, replacement, damage) => {
  const page = new Page('a.md', text, 'commonmark');
  const start = text.indexOf(old);
  const edit = { start, end: start + old.length, text: replacement };
  expect(damageOf(page, anatomyOf(page), [edit])).toBe(damage);
});

it('does not make a Rust sample into a test', async () => {
  const pages = [0, 1, 2, 3, 4, 5].map((n) => [`docs/${n}.md`, '```rust\nfn a() {}\n```\n']);
  const files = { ...Object.fromEntries(pages), 'docs/a.md': '```rs\nfn …\n```\n' };
  expect(places(await audit(files))).toEqual([]);
});

it('offers no suggestion for a withheld fix, and says why', async () => {
  const repository = createRepository({ '.github/sounding.yml': 'docs: { terms: { JSON: [] } }' });
  repository.write({ 'a.md': 'Press <kbd>as json</kbd>.\n' });
  const { stdout } = await sounding(repository.dir, ['docs', 'check', '--format', 'json']);
  const [{ message, ...finding }] = JSON.parse(stdout).findings;
  expect(finding).toEqual({
    rule: 'terminology',
    severity: 'warning',
    path: 'a.md',
    line: 1,
    withheld: 'it would change code',
  });
  expect((await sounding(repository.dir, ['docs', 'fix'])).stdout).toContain(
    `${message} The fix is withheld: it would change code.`,
  );
});

it('reads on after an element whose content is not Markdown', async () => {
  const elements = [
    '<pre>\n  a\n</pre>',
    '<style>\n</style>',
    '<script\n  src="a.js"\n/>',
    '<styled.div>\n</styled.div>',
    '- <pre>\n  a\n  </pre>',
  ];
  function page(element) {
    return `[a](#after)\n\n${element}\n\n## After\n\n\`\`\`ts\nlet a: Rack<Pot>;\n\`\`\`\n\n[b](#none) ✗ broken-anchor\n`;
  }
  const files = {
    ...Object.fromEntries(elements.map((element, index) => [`${index}.mdx`, page(element)])),
    'site/mkdocs.yml': 'site_name: A\n',
    'site/docs/a.md': page(elements[0]),
  };
  expect(places(await audit(files), 'error')).toEqual(marked(files));
});
