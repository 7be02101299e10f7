import * as library from '../../src/index.js';
import { startGitHub } from '../support/github/server.js';
import { changeNames, createFerry } from './changes.js';
import { expectedText, fixture, releasedTemplates } from './fixtures.js';
import { today } from './product.js';
import { fromArtifact, fromReports } from './renderings.js';
import { readPlan, readSettings, readState, stateFiles } from './stores.js';

let hub;
beforeEach(async () => (hub = await startGitHub()));
afterEach(() => hub.close());

function json(path) {
  return JSON.parse(fixture(path));
}

describe('report JSON 1', () => {
  it.each(changeNames)('%s passes the schema and loses no field', (change) => {
    const stored = json(`reports/${change}.json`);
    expect(library.reportSchema.parse(stored)).toMatchObject(stored);
  });

  it.each(Object.entries(fromReports))('renders as %s', (name, { change, render }) => {
    const expected = expectedText(name);
    const path = `reports/${change}.json`;
    expect(render(library, library.reportSchema.parse(json(path)))).toBe(expected);
    expect(render(library, json(path))).toBe(expected);
    expect(render(library, json(path), releasedTemplates())).toBe(expected);
  });

  it('is published by the Action, with its gates and annotations', async () => {
    expect(await fromArtifact(today, hub, createFerry(), fixture('reports/overhaul.json'))).toEqual(
      {
        'overhaul-published': expectedText('overhaul-published'),
      },
    );
  });
});

it.each(['first-settings', 'every-setting'])('settings 1: %s means what it meant', async (name) => {
  expect(await readSettings(today, fixture(`${name}.yml`))).toEqual(json(`read/${name}.json`));
});

it('plan file 3 is read, and can be changed', async () => {
  expect(await readPlan(today, fixture('st-plan.jsonl'))).toMatchObject(json('read/plan.json'));
});

it('state branch 1 gives the plan that it gave', async () => {
  const files = Object.fromEntries(
    stateFiles.map((name) => [name, fixture(`state-branch/${name}`)]),
  );
  expect(await readState(today, hub, files)).toMatchObject(json('read/state-branch.json'));
});
