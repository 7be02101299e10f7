// Writes examples/documents again, and with --screenshot the picture in the README.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchBrowser } from '../test/support/browser.js';
import { projectRoot } from '../test/support/cli.js';
import {
  createSample,
  examplesFolder,
  sampleBranch,
  writeSampleDocuments,
} from '../test/support/sample.js';

const repository = createSample();
try {
  rmSync(examplesFolder, { recursive: true, force: true });
  await writeSampleDocuments(repository, examplesFolder);
} finally {
  rmSync(repository, { recursive: true });
}

if (process.argv.includes('--screenshot')) {
  const browser = await launchBrowser();
  const page = await browser.newPage({
    viewport: { width: 1360, height: 1180 },
    deviceScaleFactor: 1.5,
  });
  await page.goto(pathToFileURL(join(examplesFolder, `${sampleBranch}-diff-visual.html`)).href);
  await page.screenshot({ path: join(projectRoot, 'docs/images/report.png') });
  await browser.close();
}
