import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { renderDocument, renderFiles } from '../../src/render/documents.js';
import { analyze } from '../../src/jobs/analyze/analyze.js';
import { withChange } from '../../src/jobs/change/open-change.js';
import { browserPath, launchBrowser } from '../support/browser.js';
import { projectRoot } from '../support/cli.js';
import { diagramsIn } from '../support/mermaid.js';
import { describeWith } from '../support/needs.js';
import { scratchFolder } from '../support/repository.js';
import { createSample, sampleBranch } from '../support/sample.js';

describeWith('Chromium', browserPath, 'in a browser', () => {
  let browser;
  let report;
  let address;
  let page;
  const trouble = [];

  beforeAll(async () => {
    await withChange({ repo: createSample(), target: sampleBranch }, async (opened) => {
      report = await analyze(opened, { cache: false });
      const [{ name, content }] = await renderFiles(report, opened.change, { only: ['html'] });
      const path = join(scratchFolder(), name);
      writeFileSync(path, content);
      address = pathToFileURL(path).href;
    });
    browser = await launchBrowser();
    page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    page.on('request', (request) => request.url() === address || trouble.push(request.url()));
    page.on('console', (message) => trouble.push(message.text()));
    page.on('pageerror', (error) => trouble.push(error.message));
    await page.goto(address);
  });

  afterEach(() => expect(trouble).toEqual([]));
  afterAll(() => browser?.close());

  async function widthOf(selector) {
    return (await page.locator(selector).boundingBox()).width;
  }

  function background() {
    return page.evaluate('getComputedStyle(document.body).backgroundColor');
  }

  it('the report has ten sections, and every link leads somewhere', async () => {
    expect(
      await page.evaluate('[...document.querySelectorAll("section")].map(({ id }) => id)'),
    ).toEqual([
      'executive-summary',
      'kpi-dashboard',
      'module-architecture',
      'feature-comparisons',
      'flow-diagrams',
      'file-map',
      'test-coverage',
      'code-review',
      'decision-log',
      'reentry-context',
    ]);
    const dead =
      '[...document.links].map((a) => a.hash).filter((id) => !document.querySelector(id))';
    expect(await page.evaluate(dead)).toEqual([]);
  });

  it('the keyboard reaches the report, and zooms the graph', async () => {
    await page.keyboard.press('Tab');
    expect(await page.evaluate('document.activeElement.textContent')).toBe('Skip to the report');
    const fitted = await widthOf('#graph-modules svg');
    await page.locator('#graph-modules .viewport').press('+');
    expect(await widthOf('#graph-modules svg')).toBeCloseTo(fitted * 1.3, 0);
    await page.keyboard.press('0');
    expect(await widthOf('#graph-modules svg')).toBe(fitted);
  });

  it('the buttons zoom the graph and fill the screen with it', async () => {
    const fitted = await widthOf('#graph-modules svg');
    await page.click('#graph-modules [data-zoom=out]');
    expect(await widthOf('#graph-modules svg')).toBeLessThan(fitted);
    await page.click('#graph-modules [data-zoom=full]');
    expect(await widthOf('#graph-modules')).toBe(1280);
    await page.keyboard.press('Escape');
    expect(await widthOf('#graph-modules svg')).toBe(fitted);
  });

  it('the theme follows the system until the reader chooses', async () => {
    const light = await background();
    await page.emulateMedia({ colorScheme: 'dark' });
    const dark = await background();
    await page.emulateMedia({ colorScheme: 'light' });
    await page.click('#theme');
    expect([await background(), dark === light]).toEqual([dark, false]);
  });

  it('a filtered file leads to its diff, old beside new', async () => {
    await page.click('text=Expand all');
    await page.click('text=Collapse all');
    await page.fill('#filter', 'CANCEL');
    await page.click('.tree .file:visible a');
    const row = page.locator('.diff[open] .row', { hasText: 'function cancelBooking' });
    const [before, after] = [
      await row.locator('.old').boundingBox(),
      await row.locator('.new').boundingBox(),
    ];
    expect([after.y, after.x > before.x]).toEqual([before.y, true]);
    expect(await row.locator('.new .hljs-keyword').first().textContent()).toBe('export');
    expect((await row.locator('.new mark').allTextContents()).join('')).toBe(', today: Date');
  });

  it('a claim leads to its source', async () => {
    await page.locator('.card.bad p', { hasText: 'cancelBooking' }).locator('.fact').click();
    expect(await page.locator('tr:target').innerText()).toContain('src/jobs/storm-closure.ts:4');
  });

  it('a phone needs no sideways scrolling', async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    await page.click('text=Expand all');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  });

  it('Mermaid draws before and after with the same layout', async () => {
    const canvas = await browser.newPage();
    await canvas.addScriptTag({
      path: join(projectRoot, 'node_modules/mermaid/dist/mermaid.min.js'),
    });
    const places = [];
    for (const source of diagramsIn(renderDocument('impact', report))) {
      const { svg } = await canvas.evaluate(`mermaid.render('d', ${JSON.stringify(source)})`);
      places.push(svg.match(/(?<=<g class="node [^>]*)translate\([^)]*\)/g));
    }
    expect(places).toHaveLength(2);
    expect(places[0].length).toBeGreaterThan(4);
    expect(places[0]).toEqual(places[1]);
  });
});
