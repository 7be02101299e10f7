import { checkServices } from '../../src/app/jobs/pulls.js';
import { notionSettings } from '../../src/config/sections/notion.js';
import { notionAccess, notionId } from '../../src/notion/access.js';
import { ensurePage } from '../../src/notion/publish.js';
import { plain, startNotion, textsOf, usualColumns } from '../support/notion-server.js';

const header = '# Title\n\n| | |\n|---|---|\n| 📌 Status | Draft |\n\n';
let notion;

beforeEach(async () => {
  notion = await startNotion();
});
afterEach(() => notion.close());

function publish(parent, body = 'First.', request = {}) {
  return ensurePage(notionAccess(notion.env(parent?.id), 'acme/shop'), {
    title: 'Add refunds',
    feature: 'acme/shop#7',
    level: 'B',
    riskScore: 12,
    markdown: header + body,
    revision: body,
    names: notionSettings.parse({}).properties,
    ...request,
  });
}

function rowsOf(table) {
  return table.children.map((row) => row.table_row.cells.map(plain));
}

describe('in a database', () => {
  it('creates a page, skips it while nothing changes, then updates it', async () => {
    const database = notion.addDatabase(usualColumns);
    const { url } = await publish(database);
    const [page] = database.pages;
    expect(page.properties).toMatchObject({
      Name: { title: [{ plain_text: 'Add refunds' }] },
      Level: { select: { name: 'B' } },
      'Risk Score': { number: 12 },
      Feature: { rich_text: [{ plain_text: 'acme/shop#7' }] },
      Status: { select: { name: 'Draft' } },
    });

    notion.requests.length = 0;
    expect(await publish(database)).toEqual({ outcome: 'unchanged', url });
    expect(await publish(database, 'Second.', { dryRun: true })).toEqual({
      outcome: 'updated',
      url,
    });
    expect(notion.writes()).toEqual([]);

    await publish(database, 'Second.', { title: 'Renamed', riskScore: 13 });
    expect(database.pages).toEqual([page]);
    expect(page.properties['Risk Score'].number).toBe(13);
    expect(textsOf(page, 'paragraph')).toEqual(['Second.', expect.stringMatching(/^Written by/)]);
  });

  it.each([
    ['no property but a title', { Task: 'title' }, ['Task']],
    [
      'other types',
      { Task: 'title', feature: 'select', risk_score: 'rich_text', Level: 'date' },
      ['Task', 'risk_score', 'feature'],
    ],
    [
      'a status with no Draft',
      { Task: 'title', Status: ['Not started', 'Done'] },
      ['Task', 'Status'],
    ],
  ])('finds its page again with %s', async (_name, columns, filled) => {
    const database = notion.addDatabase(columns);
    const feature = `a,b${'c'.repeat(120)}`;
    await publish(database, 'First.', { feature });
    const again = await publish(database, 'Second.', { feature, title: 'Renamed' });
    expect(again.outcome).toBe('updated');
    expect(database.pages.map((page) => Object.keys(page.properties))).toEqual([filled]);
  });

  it.each([
    ['Approved', (page) => (page.properties.Status.select.name = 'Approved')],
    ['locked', (page) => (page.is_locked = true)],
    ['Final', (page) => (page.children[0].children[0].table_row.cells[1][0].plain_text = 'Final')],
  ])('leaves a page that is %s', async (status, settle) => {
    const database = notion.addDatabase(usualColumns);
    const { url } = await publish(database);
    settle(database.pages[0]);
    notion.requests.length = 0;
    expect(await publish(database, 'Second.')).toEqual({ outcome: 'kept', url, status });
    expect(notion.writes()).toEqual([]);
  });

  it('finds the Draft on a later page of results', async () => {
    const database = notion.addDatabase(usualColumns);
    await publish(database);
    const { url } = await publish(database, 'First.', { feature: 'other' });
    const [approved, draft] = database.pages;
    approved.properties.Status.select.name = 'Approved';
    draft.properties.Feature = approved.properties.Feature;
    notion.pageSize = 1;
    expect(await publish(database, 'Second.')).toEqual({ outcome: 'updated', url });
  });
});

describe('under a page', () => {
  it('finds its page among many, and keeps the subpages that people added', async () => {
    const parent = notion.addPage('Architecture Specs');
    for (let n = 0; n < 120; n++) notion.addPage(`Other [acme/shop#7${n}]`, parent);
    const { url } = await publish(undefined);
    const page = parent.children.at(-1);
    const notes = notion.addPage('Meeting notes', page);
    expect(await publish(parent, 'Second.')).toEqual({ outcome: 'updated', url });
    expect(page.children).toContain(notes);
    expect(textsOf(page, 'paragraph')).toEqual(['Second.', expect.stringMatching(/^Written by/)]);
  });
});

describe('content', () => {
  async function pageOf(body) {
    const database = notion.addDatabase(usualColumns);
    await publish(database, body);
    return database.pages[0];
  }

  it('keeps tables, code, diagrams, lists and quotes', async () => {
    const diagram = 'flowchart LR\n  a["x #35; <y>"] --> b';
    const page = await pageOf(
      [
        '| Name | Type |\n|---|---|\n| **a\\_b** | `x \\| y` &lt;T> |',
        `\`\`\`mermaid\n${diagram}\n\`\`\``,
        '```ts\nlet a;\n```',
        '```prisma\nmodel A {}\n```',
        '- [x] done\n- outer\n  - inner\n    - innermost\n      - deeper',
        '> @\u200Bname [here](./a.md)',
      ].join('\n\n'),
    );
    const [, table, ...rest] = page.children;
    expect(rowsOf(table)).toEqual([
      ['Name', 'Type'],
      ['a_b', 'x | y <T>'],
    ]);
    expect(rest.slice(0, 3).map(({ code }) => [code.language, plain(code.rich_text)])).toEqual([
      ['mermaid', diagram],
      ['typescript', 'let a;'],
      ['plain text', 'model A {}'],
    ]);
    expect(rest[3].to_do).toMatchObject({ checked: true, rich_text: [{ plain_text: 'done' }] });
    expect(textsOf(page, 'bulleted_list_item')).toEqual(['outer', 'inner', 'innermost']);
    expect(textsOf(page, 'quote')).toEqual(['@name here']);
  });

  it('loses nothing of a record that passes every size limit', async () => {
    const code = `x${'😀'.repeat(150_000)}`;
    const rows = Array.from({ length: 1200 }, (_, n) => String(n));
    const page = await pageOf(
      [
        `\`\`\`\n${code}\n\`\`\``,
        `| N |\n|---|\n${rows.map((n) => `| ${n} |`).join('\n')}`,
        '`a` b '.repeat(150),
        '- item\n'.repeat(250),
      ].join('\n\n'),
    );
    const tables = page.children.filter(({ type }) => type === 'table').slice(1);
    expect(textsOf(page, 'code').join('') === code).toBe(true);
    expect(tables.flatMap((table) => rowsOf(table).slice(1)).flat()).toEqual(rows);
    expect(textsOf(page, 'paragraph').slice(0, -1).join('')).toBe('a b '.repeat(150).trim());
    expect(textsOf(page, 'bulleted_list_item')).toHaveLength(250);
  });

  it('refuses a blank record', async () => {
    const blank = publish(notion.addDatabase(usualColumns), '', { markdown: '# Title\n' });
    await expect(blank).rejects.toThrow('blank');
  });
});

describe('when Notion falters', () => {
  it('waits as long as 429 and 529 ask', async () => {
    const database = notion.addDatabase(usualColumns);
    notion.faults.push({ status: 429, on: 'POST pages', retryAfter: 1 });
    notion.faults.push({ status: 529, on: 'PATCH blocks/children' });
    await publish(database);
    const [refused, repeated] = notion.writes();
    expect(repeated.at - refused.at).toBeGreaterThanOrEqual(990);
    expect(database.pages.map((page) => textsOf(page, 'paragraph').length)).toEqual([2]);
  });

  it('gives up rather than come back early', async () => {
    notion.faults.push({ status: 429, retryAfter: 600 });
    await expect(publish(notion.addDatabase(usualColumns))).rejects.toThrow('a wait of 600 s');
    expect(notion.requests).toHaveLength(1);
  });

  it('finishes a page that was left half written', async () => {
    const parent = notion.addPage('Specs');
    notion.faults.push({ status: 503, on: 'PATCH blocks/children' });
    await expect(publish(parent)).rejects.toThrow('HTTP 503');
    await publish(parent);
    expect(parent.children.map((page) => textsOf(page, 'paragraph')[0])).toEqual(['First.']);
  });

  it('says how to share a parent that the token cannot see', async () => {
    await expect(publish({ id: 'a'.repeat(32) })).rejects.toThrow('add the connection');
  });
});

describe('access', () => {
  const [a, b] = ['a'.repeat(32), 'b'.repeat(32)];

  it('reads the id in a link, not that of its view', () => {
    expect(notionId(`https://www.notion.so/acme/Face-${a}?v=${b}`).replaceAll('-', '')).toBe(a);
    expect(() => notionId('Specs')).toThrow('Copy link');
  });

  it('serves only the repositories that the operator names', () => {
    const env = { ...notion.env(a), SOUNDING_NOTION_REPOSITORIES: `acme/shop=${b}, acme/*` };
    const asking = ['Acme/Shop', 'acme/site', 'acme-evil/shop'];
    expect(asking.map((name) => notionAccess(env, name)?.parent[0])).toEqual(['b', 'a', undefined]);
    expect(() => checkServices(env)).not.toThrow();
    expect(() => checkServices(notion.env(a))).toThrow('SOUNDING_NOTION_REPOSITORIES');
  });
});
