import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/repository.js';
import { createSample, examplesFolder, writeSampleDocuments } from '../support/sample.js';

it('examples/documents is current (renew it with `npx tsx scripts/examples.ts`)', async () => {
  const folder = scratchFolder();
  await writeSampleDocuments(createSample(), folder);
  expect(readdirSync(examplesFolder)).toEqual(readdirSync(folder));
  for (const name of readdirSync(folder)) {
    expect(readFileSync(join(examplesFolder, name), 'utf8')).toBe(
      readFileSync(join(folder, name), 'utf8'),
    );
  }
});
