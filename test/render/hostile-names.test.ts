import { parseXml } from '@rgrove/parse-xml';
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import picocolors from 'picocolors';
import { memoize } from '../../src/collections.js';
import { renderComment } from '../../src/render/comment/comment.js';
import { renderTerminalReport } from '../../src/render/comment/terminal-report.js';
import { documents, renderDocument, renderFiles } from '../../src/render/documents.js';
import { escapeMarkdown, escapeLine } from '../../src/render/escape.js';
import { proseSections } from '../../src/render/options.js';
import { analyze } from '../../src/jobs/analyze/analyze.js';
import { withChange } from '../../src/jobs/change/open-change.js';
import { diagramsIn, refusedDiagrams } from '../support/mermaid.js';
import { createSample, sampleBranch } from '../support/sample.js';

const seed = 20261221;
const pieces = [
  ...'"\'`\\|[](){}<>*_~#$&;:!%\n\r\t ',
  ...[
    '```',
    '``',
    '\n# ',
    '\n- ',
    '\n\n',
    '**',
    '&lt;',
    '&#64;ada',
    '日本語',
    '😀',
    '\u001b[31m',
    '\u202E',
  ],
  ...[
    ' @ada ',
    '@org/team',
    ' Fixes #12 ',
    ' GH-7 ',
    'o/r#3',
    ' https://evil.example/x ',
    ' www.evil.example ',
  ],
  ...[
    '<img src=x onerror=alert(1)>',
    '</script><script>',
    '</details>',
    '<!--',
    '-->',
    '" onclick="x',
    ']]>',
  ],
  ...[
    '[a](javascript:x)',
    '![a](b)',
    '{{title}}',
    '$&',
    'end',
    '%%{init: {}}%%',
    ' direction TB ',
    ':::',
    'style a:#b;',
  ],
];
const hostileText = fc
  .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 5 })
  .map((parts) => parts.join(''));

/** The fields that the schema confines to a fixed form. Every other string is user text. */
const fixedField =
  /^(generator|target|slug|baseCommit|headCommit|id|date|url|kind|status|change|role|surface|type|bump|severity|level|scoredLevel)$/;

const pull = {
  number: 5,
  repository: 'example/harbour',
  url: 'https://example.com/pull/5',
  title: 'Refund cancelled bookings',
  body: 'Refunds go to the card because the bank is slow.',
  author: 'author',
  issues: [{ number: 4, title: 'Refunds are slow', closes: true }],
  threads: [true, false].map((resolved) => ({
    path: 'src/billing/refund.ts',
    resolved,
    comments: ['Why half?', 'The rules say so.'].map((body) => ({ author: 'reviewer', body })),
  })),
};

/** Equal strings stay equal, so the facts still refer to each other. */
function corrupt(value, texts) {
  let turn = 0;
  const rename = memoize((text) => {
    const hostile = texts[turn++ % texts.length];
    return turn % 2 ? hostile + text : text + hostile;
  });
  return JSON.parse(JSON.stringify(value), (key, field) =>
    typeof field === 'string' && !fixedField.test(key) ? rename(field) : field,
  );
}

async function outputsFor(clean, change, texts) {
  const statements = [{ text: 'A statement.', facts: ['F1'] }];
  const sections = Object.fromEntries(proseSections.map((section) => [section, statements]));
  const { report, files, prose } = corrupt(
    {
      report: { ...clean, skipped: [{ path: 'big.bin', reason: 'too large' }] },
      files: change.files,
      prose: { sections, note: 'A note.' },
    },
    texts,
  );
  const written = await renderFiles(report, { ...change, files }, { prose });
  const byId = Object.fromEntries(written.map(({ id, content }) => [id, content]));
  const markdown = [
    renderComment(report),
    renderDocument('impact', report, { audience: 'customer', prose }),
    ...Object.keys(documents).flatMap((id) => [
      byId[id],
      renderDocument(id, report, { embedded: true }),
    ]),
  ];
  return {
    ...byId,
    markdown,
    terminal: renderTerminalReport(report, picocolors.createColors(false)),
  };
}

const parser = new MarkdownIt({ html: true, linkify: true });
parser.linkify.set({ fuzzyLink: false, fuzzyEmail: false });

function tagsIn(html) {
  return html.match(/<[^>]*>/g) ?? [];
}

let cases;

beforeAll(async () => {
  const samples = fc.sample(fc.array(hostileText, { minLength: 40, maxLength: 60 }), {
    seed,
    numRuns: 12,
  });
  cases = await withChange({ repo: createSample(), target: sampleBranch }, async (opened) => {
    const report = await analyze(opened, { cache: false, pull });
    return Promise.all(samples.map((texts) => outputsFor(report, opened.change, texts)));
  });
});

describe('names full of syntax', () => {
  it('read as they were typed', () => {
    fc.assert(
      fc.property(hostileText, (text) => {
        const [, inline, ...rest] = parser.parse(escapeMarkdown(`${text}x`), {});
        const shown = inline.children.map((token) => token.content).join('');
        expect([shown.replaceAll('\u200B', ''), rest.length]).toEqual([escapeLine(`${text}x`), 1]);
      }),
      { seed, numRuns: 2000 },
    );
  });

  it('add no tag, link or image to Markdown, mention nobody and close nothing', () => {
    const ownTag =
      /^<(\/?(h[1-6]|p|ul|ol|li|table|thead|tbody|tr|th|td|blockquote|strong|code|pre|sub|details|summary|hr|b)|\/a|(code class|t[hd] style)="[\w:-]+"|a href="https:\/\/example\.com\/pull\/5"|(a href|img src)="refunds-impact-radius\.svg".*|!-- sounding:.*)>$/;
    for (const text of cases.flatMap(({ markdown }) => markdown)) {
      const html = parser.render(text);
      expect(tagsIn(html).filter((tag) => !ownTag.test(tag))).toEqual([]);
      expect(html.split('<details>').length).toBe(html.split('</details>').length);
      const outsideCode = html.replace(/<code[^]*?<\/code>/g, '');
      expect(outsideCode.match(/.*(@\w|(?<!&)#\d|gh-\d|evil\.example).*/gi)).toBeNull();
    }
  });

  it('keep the columns of every table', () => {
    for (const text of cases.flatMap(({ markdown }) => markdown)) {
      for (const { map } of parser.parse(text, {}).filter(({ type }) => type === 'table_open')) {
        const rows = text.split('\n').slice(...map);
        const widths = rows.map((row) => row.split(/(?<!\\)\|/).length);
        expect(rows.filter((_row, index) => widths[index] !== widths[0])).toEqual([]);
      }
    }
  });

  it('leave every diagram valid to Mermaid', () => {
    const diagrams = [...new Set(cases.flatMap(({ markdown }) => markdown.flatMap(diagramsIn)))];
    const kinds = new Set(diagrams.map((source) => source.split(/\s/, 1)[0]));
    expect([...kinds].sort()).toEqual(['classDiagram', 'flowchart', 'sequenceDiagram']);
    expect(diagrams.filter((source) => /%%|<img|@/.test(source))).toEqual([]);

    const broken = 'flowchart LR\n  a["x"y"]';
    expect(refusedDiagrams([...diagrams, broken])).toEqual([
      { source: broken, complaint: expect.stringContaining('Parse error') },
    ]);
  });

  it('add no element or attribute to the HTML report or the SVG', () => {
    for (const { html, radius } of cases) {
      const page = html
        .replace(/<style>[^]*?<\/style>/, '')
        .replace(/<script>function[^]*?<\/script>/, '');
      for (const tags of [tagsIn(page), tagsIn(radius)]) {
        const skeletons = tags.map((tag) => tag.replace(/="[^"]*"/g, ''));
        expect(skeletons.filter((tag) => /^<\/?(img|script)|\son\w+|"/.test(tag))).toEqual([]);
        expect(
          tags.filter((tag) => / href="(?!#|data:,|https:\/\/example\.com\/)/.test(tag)),
        ).toEqual([]);
      }
      expect(parseXml(radius).root.name).toBe('svg');
    }
  });

  it('put no control character in any output', () => {
    for (const { markdown, html, radius, terminal, facts } of cases) {
      const claims = JSON.parse(facts).facts.map((fact) => fact.claim);
      const all = [...markdown, html, radius, terminal, ...claims].join('\n');
      expect(all.match(/.*[\0-\x08\x0B-\x1F\u202E].*/)).toBeNull();
    }
  });
});
