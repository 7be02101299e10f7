import fc from 'fast-check';
import { longestBody } from '../../src/github/comments.js';
import { fitComment } from '../../src/jobs/commands/fit.js';
import { parseCommand } from '../../src/jobs/commands/parse.js';
import { runCommentCommand } from '../../src/jobs/commands/run.js';
import { findCommand, renderHelp } from '../../src/jobs/commands/table.js';
import { startGitHub } from '../support/github/server.js';
import { newLogin, shop } from '../support/shop.js';

describe('reading a comment', () => {
  it.each([
    ['/sounding review', ['review']],
    ['Thanks!\r\n\r\n  /Sounding  spec   B \r\n/sounding docs', ['spec', 'B']],
    ['/sounding history "a b.ts" `c d`', ['history', 'a b.ts', 'c d']],
    ['/sounding', []],
    ['````\n```\n/sounding record\n````\n/sounding help', ['help']],
    ['try /sounding review', undefined],
    ['/soundings', undefined],
    ['> /sounding record', undefined],
    ['    /sounding record', undefined],
    ['<!--\n/sounding record\n-->', undefined],
    ['<!-- sounding:reply-1 v1 -->\n/sounding record', undefined],
  ])('%j', (body, words) => {
    expect(parseCommand(body)).toEqual(words);
  });

  it('gives any text a command or help that mentions nobody', () => {
    const pieces = [
      'docs',
      'fix',
      'spec',
      '@octocat',
      '`',
      '"',
      '|',
      '<b>',
      ' ',
      '\t',
      '__proto__',
    ];
    const text = fc.array(fc.oneof(fc.constantFrom(...pieces), fc.string({ maxLength: 5 })));
    const property = fc.property(text, (parts) => {
      const words = parseCommand(`/sounding ${parts.join('')}`);
      if (findCommand(words)) return;
      const outsideCode = renderHelp(words).replace(/(`+).+?(?<!`)\1(?!`)/g, '');
      expect(outsideCode).not.toMatch(/@\w|<b>/);
    });
    fc.assert(property, { seed: 5, numRuns: 200 });
  });
});

it('shortens a long reply by whole sections', () => {
  const section = `## Part\n\n\`\`\`sh\n${'# not a heading\n\n'.repeat(1500)}\`\`\`\n\n`;
  const reply = fitComment(section.repeat(4));
  expect(reply.length).toBeLessThanOrEqual(longestBody);
  expect(reply.replace(/> The rest .*\n$/, '')).toBe(section.repeat(2));
});

describe('on GitHub', () => {
  let hub, repo;

  beforeAll(async () => {
    hub = await startGitHub();
    repo = hub.createRepository(shop);
    repo.collaborators.set('helper', 'triage');
    repo.openPull({ files: newLogin, title: 'Add a login' });
    repo.openIssue();
    repo.openPull({ files: newLogin, fork: true });
  });
  beforeEach(() => hub.reset());
  afterAll(() => hub.close());

  async function say(body, { number = 1, author = 'visitor', on = repo, times = 1 } = {}) {
    const comment = on.comment(number, body, author);
    const job = { github: hub.client(on), repo: on.bare.dir, cache: false };
    const isPull = 'head' in on.issues.get(number);
    const event = { number, isPull, commentId: comment.id, body, author, authorIsBot: false };
    for (let time = 0; time < times; time++) await runCommentCommand(job, event);
    const replies = on.comments.filter((each) => each.body.includes(`reply-${comment.id} `));
    return { reactions: comment.reacted, replies: replies.map((reply) => reply.body) };
  }

  it.each([
    ['help', /`\/sounding docs fix`/],
    ['spec c', /Decision/],
    ['impact customer', /Add a login/],
    ['impact', /^(?![^]*\.svg)[^]*Add a login/],
    ['analysis', /login/],
    ['explain', /login/],
    ['docs', /docs/i],
  ])('answers %s once, however often it is delivered', async (command, reply) => {
    expect(await say(`/sounding ${command}`, { times: 2 })).toEqual({
      reactions: ['eyes'],
      replies: [expect.stringMatching(reply)],
    });
  });

  it.each([
    ['reveiw', 'Did you mean `/sounding review`?'],
    ['docs fxi', 'Did you mean `/sounding docs fix`?'],
  ])('answers the typo %s with help', async (typo, hint) => {
    expect(await say(`/sounding ${typo}`)).toEqual({
      reactions: ['confused'],
      replies: [expect.stringContaining(hint)],
    });
  });

  it.each([
    ['record', { author: 'helper' }, 'needs write permission'],
    ['docs fix', {}, 'needs write permission'],
    ['spec D', {}, 'Give A, B, C or nothing'],
    ['review', { number: 2 }, 'only on pull requests'],
    ['record', { number: 3, author: 'maintainer' }, "a fork's branch"],
  ])('refuses %s with %j', async (command, options, reason) => {
    const refs = repo.bare.git('for-each-ref');
    const { replies } = await say(`/sounding ${command}`, options);
    expect(replies).toEqual([expect.stringContaining(reason)]);
    expect(repo.bare.git('for-each-ref')).toBe(refs);
  });

  it('ignores bots', async () => {
    await say('/sounding help', { author: 'renovate[bot]' });
    expect(hub.requests).toEqual([]);
  });

  it('commits the record once, and checks the new head', async () => {
    const { head } = repo.issues.get(1);
    const { replies } = await say('/sounding record', { author: 'maintainer' });
    const recorded = head.sha;
    expect(replies).toEqual([expect.stringContaining(recorded)]);
    expect(repo.checks.at(-1).head_sha).toBe(recorded);

    const again = await say('/sounding record', { author: 'maintainer' });
    expect(again.replies).toEqual([expect.stringContaining('Nothing was committed')]);
    expect(head.sha).toBe(recorded);
  });

  it('commits certain docs fixes, keeping line ends', async () => {
    const on = hub.createRepository({ ...shop, 'docs/guide.md': '# Guide\n\nText.\n' });
    const page = '# Shop\r\n\r\nSee the [guide](docs/Guide.md) and the [rest](gone.md).\r\n';
    on.openPull({ files: { 'README.md': page } });
    const { replies } = await say('/sounding docs fix', { on, author: 'maintainer' });
    expect(replies[0]).toMatch(/Fixed 1 finding in `README.md`[^]*1 finding needs judgment/);
    expect(on.bare.git('show', 'change-1:README.md')).toBe(page.replace('Guide', 'guide').trim());
  });
});
