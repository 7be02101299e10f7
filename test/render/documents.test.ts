import { randomBytes } from 'node:crypto';
import {
  changeDiagram,
  documents,
  renderDocument,
  renderFiles,
} from '../../src/render/documents.js';
import { statedDecisions, statedPurpose } from '../../src/render/evidence/intent.js';
import { factSheet } from '../../src/render/fact-sheet.js';
import { isOwnDocument } from '../../src/change/generated.js';
import { analyze } from '../../src/jobs/analyze/analyze.js';
import { withChange } from '../../src/jobs/change/open-change.js';
import { reportOn, withTestChange } from '../support/change.js';
import { diagramsIn } from '../support/mermaid.js';
import { createSample, sampleBranch } from '../support/sample.js';

const ids = Object.keys(documents);
let sample;
let files;
let small;

beforeAll(async () => {
  await withChange({ repo: createSample(), target: sampleBranch }, async (opened) => {
    sample = await analyze(opened, { cache: false });
    const pull = { ...sample, change: { ...sample.change, pullNumber: 12, slug: 'pr-12' } };
    files = await renderFiles(pull, opened.change);
  });
  small = await reportOn(
    { 'src/tax.js': 'export function tax(net) {\n  return net * 0.19;\n}\n' },
    { 'src/tax.js': 'export function tax(net) {\n  return net * 0.2;\n}\n' },
    'Raise the tax',
  );
});

function headings(markdown) {
  return markdown.match(/(?<=^## (\P{L}+ )?)\p{L}[^:\n]*/gmu);
}

function section(markdown, title) {
  return markdown.split(/^## /m).find((part) => part.split('\n', 1)[0].includes(title));
}

describe('the design record', () => {
  const light = ['Changed Files', 'Overview', 'What Changed', 'Simple Flow'];
  const standard = [
    ...light,
    'Architecture',
    'Sequence Diagram',
    'API Spec',
    'Decisions & Trade-offs',
    'Edge Cases',
    'Security Notes',
    'Operational Notes',
    'Future Improvements',
    'Test Notes',
  ];
  const deep = [
    ...standard,
    'Threat Model',
    'Failure Flow',
    'Rollback Plan',
    'Observability Plan',
    'ADR',
  ];

  it.each([
    ['A', [...light, 'Decisions', 'Test Notes'], 1],
    ['B', standard, 3],
    ['C', deep, 4],
  ])('has the sections of level %s and no others', (level, expected, diagrams) => {
    const record = renderDocument('record', sample, { level });
    expect(headings(record)).toEqual(expected);
    expect(diagramsIn(record)).toHaveLength(diagrams);
  });

  it('turns each section that lacks evidence into a question', () => {
    const record = renderDocument('record', small, { level: 'C' });
    const questions = section(record, 'Questions for the author');
    const absent = deep.filter((title) => !headings(record).includes(title));
    expect(absent).toEqual(expect.arrayContaining(['API Spec', 'Threat Model', 'Failure Flow']));
    expect(absent.filter((title) => !questions.includes(title))).toEqual([]);
    expect(questions).toContain('How can `tax` fail?');
  });

  it('restores the schema and its data before it reverts the code', () => {
    expect(section(renderDocument('record', sample), 'Rollback Plan')).toMatch(
      /reverse of `migrations\/002_refunds.sql`[^]*Restore `bookings.cancellation_fee`[^]*`git revert \w{7}`/,
    );
  });

  it('ties an error to a test only when the test expects its message', () => {
    const rows = section(renderDocument('record', sample), 'Edge Cases');
    expect(rows).toMatch(/`daysOfNotice < 0`.*“refuses a stay that has begun” expects it/);
    expect(rows).toMatch(/already cancelled.*No test of this change names it/);
  });
});

describe('the architecture impact', () => {
  it('is a brief note for an implementation change', () => {
    const impact = renderDocument('impact', small);
    expect(impact).toContain('an implementation change');
    expect([headings(impact), changeDiagram(small)]).toEqual([null, undefined]);
  });

  it('draws at most 12 components, and says that it left some out', () => {
    const names = Array.from({ length: 30 }, (_, index) => `part${index}`);
    const example = { from: 'a.ts', to: 'b.ts' };
    const architecture = {
      ...sample.architecture,
      components: names.map((name) => ({
        name,
        status: 'modified',
        files: [],
        distance: 0,
        dependents: 0,
      })),
      componentEdges: names
        .slice(1)
        .map((to) => ({ from: 'part0', to, status: 'added', imports: 1, example })),
    };
    const impact = renderDocument('impact', { ...sample, architecture });
    expect(diagramsIn(impact).map((source) => source.match(/"part\d+"/g).length)).toEqual([12, 12]);
    expect(impact).toContain('some links are left out');
  });

  it('tells customers what they can use, with no file or internal name', () => {
    const impact = renderDocument('impact', sample, { audience: 'customer' });
    expect(impact).toContain('You can now use `GET /bookings/:id/refund`.');
    expect(impact).not.toMatch(/src\/|cancelBooking|storage/);
  });
});

describe('the change analysis', () => {
  it('walks through the values of a test, and cites no line', () => {
    const analysis = renderDocument('analysis', sample);
    expect(analysis).toContain(
      "quoteRefund(12000, new Date('2026-07-10'), new Date('2026-07-07'))",
    );
    expect(analysis).toContain('1. `quoteRefund` is called with `price` = `12000`, `arrival` =');
    expect(analysis).toContain('3. `refund.amount` is `6000`');
    expect(analysis).not.toMatch(/\.\w+:\d|Changed Files/);
  });

  it('puts open threads before resolved ones', () => {
    const threads = [true, false].map((resolved) => ({
      resolved,
      comments: [{ author: 'reviewer', body: resolved ? 'Rename it' : 'Why half?' }],
    }));
    const pull = {
      number: 1,
      repository: 'o/r',
      url: 'https://example.com/1',
      title: 'T',
      body: '',
      author: 'a',
      issues: [],
      threads,
    };
    const analysis = renderDocument('analysis', { ...sample, intent: { ...sample.intent, pull } });
    expect(section(analysis, 'PR Discussion')).toMatch(
      /Open:.*Why half\?.*\n.*Resolved:.*Rename it/,
    );
  });
});

describe('every document', () => {
  it.each(ids)('%s, folded into a comment, has low headings and no relative link', (id) => {
    const embedded = renderDocument(id, sample, { embedded: true });
    expect(embedded).toMatch(/^#### /m);
    expect(embedded).not.toMatch(/^#{1,3} |\.svg|Harbour sample/m);
  });

  it.each(ids)('%s names what was not analysed', (id) => {
    const skipped = [{ path: 'big.sql', reason: 'over 2 MB' }];
    expect(renderDocument(id, { ...small, skipped })).toContain('- `big.sql`: over 2 MB');
  });

  it.each([
    ['record', 'adrOptions', {}],
    ['impact', 'soWhat', {}],
    ['impact', 'customer', { audience: 'customer' }],
    ['analysis', 'walkthrough', {}],
    ['explanation', 'lesson', {}],
  ])('%s labels and escapes model prose for %s', (id, place, options) => {
    const prose = {
      sections: { [place]: [{ text: 'See [x](y) `tax`', facts: ['F1'] }] },
      note: 'One dropped.',
    };
    expect(renderDocument(id, sample, { ...options, prose })).toMatch(
      /Written by a model.*\n>\n> See \\\[x\\\]\(y\) `tax` \(F1\)[^]*One dropped\./,
    );
    expect(renderDocument(id, sample, options)).not.toMatch(/model\b(?! \|)(?<!hreat model)/);
  });

  it('says the same thing once for contracts that changed alike', () => {
    const removed = sample.contracts.find(({ name }) => name === 'CANCELLATION_FEE');
    const contracts = ['HOST', 'PORT'].map((name) => ({ ...removed, name }));
    expect(renderDocument('impact', { ...small, contracts })).toContain(
      '\n- Each of `HOST` and `PORT` is no longer read. This is a breaking change.\n',
    );
  });

  it('links to no picture when it stands alone', () => {
    expect(renderDocument('impact', sample)).toContain('(refunds-impact-radius.svg)');
    expect(renderDocument('impact', sample, { alone: true })).not.toMatch(/radius/i);
  });

  it('takes an overridden phrase', () => {
    const templates = new Map([['partials/phrases/scope', '{{count paths "Datei" "Dateien"}}.']]);
    expect(renderDocument('explanation', sample, { templates })).toContain('8 Dateien.');
  });

  it('is written under its name, with the mark that keeps it out of the next report', () => {
    expect(
      files.filter(({ name, content }) => isOwnDocument(name, content)).map(({ name }) => name),
    ).toEqual([
      'PR-12-design-record.md',
      'PR-12-impact.md',
      'PR-12-impact-radius.svg',
      'changes-analysis-pr-12.md',
      'PR-12-explanation.md',
      'pr-12-diff-visual.html',
      'pr-12-fact-sheet.json',
    ]);
  });

  it('flags a secret and never repeats it', async () => {
    const token = `ghp_${randomBytes(18).toString('hex')}`;
    const after = {
      'src/client.js': `export function connect() {\n  return open('${token}');\n}\n`,
    };
    const written = await withTestChange({ 'README.md': '# App\n' }, after, async (opened) =>
      renderFiles(await analyze(opened, { cache: false }), opened.change, { level: 'C' }),
    );
    expect(written.filter(({ content }) => content.includes(token.slice(4, 20)))).toEqual([]);
    expect(written.find(({ id }) => id === 'html').content).toMatch(
      /\[redacted\][^]*looks like a secret/,
    );
  });
});

describe('the fact sheet', () => {
  it('gives a source for each claim that the page shows', () => {
    const { facts } = factSheet(sample);
    const cited = new Set(files.find(({ id }) => id === 'html').content.match(/(?<=href="#)F\d+/g));
    expect(new Set(facts.map(({ id }) => id))).toEqual(cited);
    expect(facts.filter(({ claim, sources }) => claim === '' || sources.length === 0)).toEqual([]);
  });
});

describe('what an author says', () => {
  function described(body) {
    return { title: 'Cache pages', body, references: [], commits: [] };
  }

  it.each([
    [
      '## Why\n\nPages load too\nslowly for guests.\n\nMore text comes here.',
      'Pages load too slowly for guests.',
    ],
    ['Fixes #12\n\n- [x] I ran all the tests', undefined],
    [
      '```\nnpm run build and more\n```\nSee [the long report](https://a.example) first.',
      'See the long report first.',
    ],
    ['* fix: a squashed commit subject\n\n* chore: and one more subject', undefined],
  ])('the purpose in %j', (body, expected) => {
    expect(statedPurpose(described(body))?.text).toBe(expected);
  });

  it('splits a decision from its reason', () => {
    const [decision, ...rest] = statedDecisions(
      described('It is new. Pages stay in memory, because the disk is slow.'),
    );
    expect([decision.choice, decision.reason, rest]).toEqual([
      'Pages stay in memory',
      'because the disk is slow.',
      [],
    ]);
  });
});
