import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCommentCommand } from '../../src/jobs/commands/run.js';
import { reviewPull } from '../../src/jobs/review/review.js';
import { runAction } from '../support/action.js';
import { sounding } from '../support/cli.js';
import { startGitHub } from '../support/github/server.js';
import { startModel } from '../support/model-server.js';
import { plain, startNotion, textsOf, usualColumns } from '../support/notion-server.js';
import { scratchFolder } from '../support/repository.js';
import { createSample, sampleBranch } from '../support/sample.js';
import { newLogin, shop } from '../support/shop.js';

const sections = ['summary', 'soWhat', 'walkthrough', 'lesson', 'adrOptions'];
let model, notion, database, env;

function said(section) {
  return `Words for the ${section.toLowerCase()}.`;
}

beforeAll(async () => {
  [model, notion] = await Promise.all([startModel(), startNotion()]);
});
beforeEach(() => {
  model.reset();
  model.answer = () =>
    Object.fromEntries(sections.map((name) => [name, [{ text: said(name), facts: ['F1'] }]]));
  notion.faults.length = 0;
  database = notion.addDatabase(usualColumns);
  env = { ...model.env, ...notion.env(database.id) };
});
afterAll(() => Promise.all([model.close(), notion.close()]));

describe('the CLI', () => {
  let sample;
  beforeAll(() => {
    sample = createSample();
  });

  function run(...args) {
    return sounding(sample, [...args, sampleBranch], { env });
  }

  it('puts each section in its document, and none in the report', async () => {
    const out = scratchFolder();
    const { stdout, stderr } = await run('analyze', '--lang', 'fr', '--out', out);
    function file(part) {
      const name = readdirSync(out).find((each) => each.includes(part));
      return readFileSync(join(out, name), 'utf8');
    }
    expect(model.requests.map(({ system }) => system.includes('in French'))).toEqual([true]);
    expect(stderr).toContain('1,200 tokens in');
    expect(stdout).toContain(said('summary'));
    expect(file('comment.md')).toContain(said('summary'));
    expect(file('comment.md').match(/Prose by/g)).toHaveLength(1);
    expect(file('impact.md')).toContain(said('soWhat'));
    expect(file('analysis')).toContain(said('walkthrough'));
    expect(file('.html')).toContain(said('lesson'));
    expect(file('report.json')).not.toContain('Words for');
  });

  it('explains with a lesson', async () => {
    expect((await run('explain')).stdout).toContain(said('lesson'));
  });

  it('publishes a level C record once, however the model words it', async () => {
    const first = await run('publish', 'notion', '--level', 'C');
    const [page] = database.pages;
    expect(first).toMatchObject({ code: 0, stdout: `${page.url}\n` });
    expect(textsOf(page, 'heading_2')).toContain('📝 ADR: Refund cancelled bookings');
    expect(page.children.filter(({ code }) => code?.language === 'mermaid').length).toBeGreaterThan(
      2,
    );
    expect(plain(page.properties.Feature.rich_text)).toMatch(/:refunds$/);
    expect(
      JSON.stringify(page.children, (key, value) => (key === 'holder' ? undefined : value)),
    ).toContain(said('adrOptions'));

    model.answer = () => ({ summary: [{ text: 'Other words.', facts: ['F1'] }] });
    const second = await run('publish', 'notion', '--level', 'C', '--no-cache', '--format', 'json');
    expect(JSON.parse(second.stdout)).toMatchObject({ outcome: 'unchanged', url: page.url });
  });

  it('names the feature of a relative range by its commits', async () => {
    await sounding(sample, ['publish', 'notion', 'HEAD~1..HEAD', '--no-model'], { env });
    expect(plain(database.pages[0].properties.Feature.rich_text)).toMatch(/:\w{7}\.\.\w{7}$/);
    expect(model.requests).toEqual([]);
  });

  it('says what is missing', async () => {
    env = {};
    expect(await run('publish', 'notion')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Set SOUNDING_NOTION_TOKEN'),
    });
  });
});

describe('on GitHub', () => {
  let hub, repo, fork;
  beforeAll(async () => {
    hub = await startGitHub();
    repo = hub.createRepository(shop);
    repo.collaborators.set('maintainer', 'write');
    repo.openPull({ files: newLogin, title: 'Add a login' });
    fork = repo.openPull({ files: newLogin, title: 'Add another', fork: true });
  });
  afterAll(() => hub.close());

  function job() {
    return { github: hub.client(repo), repo: repo.bare.dir, cache: false, env };
  }

  it('runs from the inputs of the built Action, and links the page', async () => {
    const inputs = {
      'pull-request': 1,
      model: 'local',
      'model-url': model.url,
      'model-key': model.key,
      'notion-token': notion.token,
      'notion-parent': database.id,
    };
    const options = {
      event: 'workflow_dispatch',
      inputs,
      env: { SOUNDING_NOTION_URL: notion.url },
    };
    const { code, outputs, commands } = await runAction(repo, options);
    expect([code, commands('warning')]).toEqual([0, []]);
    const { url } = database.pages[0];
    expect(outputs).toMatchObject({ 'notion-url': url, 'model-tokens': '1280' });
    expect(repo.comments[0].body).toContain(`(${url})`);
    expect(repo.comments[0].body).toContain(said('summary'));
  });

  it('reviews a fork although the address of the model is a secret that it lacks', async () => {
    const payload = repo.event('opened', { pull_request: fork });
    const inputs = { model: 'local', 'model-url': '', 'dry-run': true };
    const { code, summary } = await runAction(repo, { event: 'pull_request', payload, inputs });
    expect([code, summary]).toEqual([0, expect.stringContaining('Level')]);
  });

  it('posts the report, with warnings, when both are down', async () => {
    model.faults.push(529, 529, 529);
    notion.faults.push({ status: 503, on: 'POST pages' });
    const { delivery, comment, check } = await reviewPull(job(), { number: 1 });
    expect(delivery.made).toContain('comment');
    expect(check.conclusion).toBe('success');
    expect(comment).toMatch(/overloaded.*not published to Notion/);
    expect(delivery.warnings).toEqual([
      expect.stringContaining('HTTP 529'),
      expect.stringContaining('HTTP 503'),
    ]);
  });

  it("publishes a fork's record only when a maintainer asks", async () => {
    async function ask(author) {
      const body = '/sounding publish';
      const commentId = repo.comment(2, body, author).id;
      const event = { number: 2, isPull: true, commentId, body, author, authorIsBot: false };
      return (await runCommentCommand(job(), event)).reply;
    }
    await reviewPull(job(), { number: 2 });
    expect(await ask('visitor')).toContain('write permission');
    expect(database.pages).toEqual([]);
    expect(await ask('maintainer')).toContain(`(${database.pages[0].url})`);
  });
});
