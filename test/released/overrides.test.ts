import * as library from '../../src/index.js';
import { startGitHub } from '../support/github/server.js';
import { createFerry } from './changes.js';
import { expectedText, fixture, releasedTemplates } from './fixtures.js';
import { today } from './product.js';
import {
  commitOverrides,
  fromCommands,
  fromComments,
  fromReports,
  fromSmallChanges,
} from './renderings.js';

const released = releasedTemplates();

function only(wanted) {
  return new Map([...released].filter(([name]) => wanted(name)));
}

function markOf(name) {
  return `OURS${[...released.keys()].indexOf(name)}X`;
}

function withMarks(names) {
  return new Map(names.map((name) => [name, `${markOf(name)}\n${released.get(name)}`]));
}

// An override that fails gives way to the built-in template and a note, so it shows as a difference.
function expectAsReleased(results) {
  for (const [name, text] of Object.entries(results)) {
    expect(`${name}\n${text}`).toBe(`${name}\n${expectedText(name)}`);
  }
}

describe('in a repository', () => {
  const sets = {
    everything: released,
    parents: only((name) => !name.startsWith('partials/')),
    partials: only((name) => name.startsWith('partials/')),
  };
  let hub, ferry;

  beforeAll(async () => {
    hub = await startGitHub();
    ferry = createFerry();
    for (const [name, templates] of Object.entries(sets)) commitOverrides(ferry, name, templates);
  });
  afterAll(() => hub.close());

  it.each(Object.keys(sets))('the CLI prints what the release did, overriding %s', async (set) => {
    expectAsReleased(await fromCommands(today, ferry, set));
  });

  it('the Action replies as the release did', async () => {
    expectAsReleased(await fromComments(today, hub, ferry, 'everything'));
  });

  it('a new analysis gives the released templates every kind of highlight', async () => {
    expectAsReleased(await fromSmallChanges(today, ferry, 'everything'));
  });

  // An override that is no longer read gives the built-in text, which the tests above would accept.
  it.each([
    ['parents', /^(?!partials\/|git\/(?!pull))/],
    ['partials', /^partials\/(report|docs|comment\/empty|phrases\/(quote|review|test$|tradeoff))/],
  ])('the CLI reads the overrides of %s', async (set, pattern) => {
    const names = [...released.keys()].filter((name) => pattern.test(name));
    commitOverrides(ferry, `marked-${set}`, withMarks(names));
    const text = Object.values(await fromCommands(today, ferry, `marked-${set}`)).join();
    expect(names.filter((name) => !text.includes(markOf(name)))).toEqual([]);
  });
});

describe("one override among today's templates", () => {
  const renderings = Object.entries(fromReports).map(([name, { change, render }]) => {
    const report = library.reportSchema.parse(JSON.parse(fixture(`reports/${change}.json`)));
    return { name, render: (templates) => render(library, report, templates) };
  });

  // With every template marked, a result tells which of them the released templates call.
  const marked = withMarks([...released.keys()]);
  const traces = renderings.map((rendering) => ({ ...rendering, trace: rendering.render(marked) }));

  function usersOf(name) {
    const users = traces.filter(({ trace }) => trace.includes(markOf(name)));
    // A comment holds three documents, so it is rendered only for what no document uses.
    const pages = users.filter((user) => !user.name.includes('comment'));
    return pages.length > 0 ? pages : users;
  }

  const used = [...released.keys()].filter((name) => usersOf(name).length > 0);

  it('is tried for all that the comment and the four documents are made of', () => {
    expect(used).toHaveLength(68);
  });

  it.each(used)('%s is still called, and gives what it gave', (name) => {
    for (const { name: result, render } of usersOf(name)) {
      expectAsReleased({ [result]: render(only((other) => other === name)) });
    }
    const [{ render }] = usersOf(name);
    expect(render(new Map([[name, markOf(name)]]))).toContain(markOf(name));
  });
});
