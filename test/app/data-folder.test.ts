import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDataFolder } from '../../src/app/data-folder.js';
import { scratchFolder } from '../support/repository.js';

function holdersIn(folder) {
  return readdirSync(folder).filter((name) => name.startsWith('holder-'));
}

function open(dataFolder) {
  return openDataFolder({ dataFolder }, (error) => {
    throw error;
  });
}

it.each([
  ['that has ended', () => spawnSync('true').pid],
  ['whose id is now ours', () => process.pid],
])('takes the folder over from a process %s, and keeps its owner', async (_name, pidOf) => {
  const folder = scratchFolder();
  const first = await open(folder);
  const [holder] = holdersIn(folder);
  await first.unlock();
  mkdirSync(join(folder, 'lock'));
  writeFileSync(join(folder, holder.replace(/\d+$/, pidOf())), '');

  const second = await open(folder);
  expect([second.owner, holdersIn(folder)]).toEqual([first.owner, [holder]]);
  await second.unlock();
  expect(readdirSync(folder).sort()).toEqual(['folder.json', 'scratch']);
});
