// Times `sounding docs check --all` against remark-validate-links on the same generated pages.
// Usage: npm run build && npx tsx bench/docs.ts [pages] [runs]
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const [pages = 1000, runs = 3] = process.argv.slice(2).map(Number);
const project = join(import.meta.dirname, '..');
const sections = ['Install the package', 'Configure a client', 'Send requests', 'Handle errors'];
const paragraph =
  'You can send a request to the API from any JavaScript runtime, and the client retries it when the ' +
  'server is busy. Each response carries **headers**, a `status` and a body that you read as JSON. ' +
  'When your project is on GitHub, the same settings apply to every workflow that you run there.';

function pathOf(index: number): string {
  return `part-${Math.floor(index / 50)}/page-${index}.md`;
}

/** About 3.4 KB, with 9 links and an image. Every hundredth page has one broken link. */
function pageText(index: number, total: number): string {
  const body = sections.map((title, section) => {
    const other = `../${pathOf((index * 7 + section + 1) % total)}`;
    const links = `See [the next page](${other}) and [its errors](${other}#handle-errors).`;
    const code =
      '```js\nconst client = createClient({ retries: 3 });\nawait client.get("/users");\n```';
    return [`## ${title}`, paragraph, code, `- ${paragraph}\n- ${links}`].join('\n\n');
  });
  const last = index % 100 === 0 ? '[Gone](gone.md)' : '[Back](#install-the-package)';
  const opening = `---\ntitle: Page ${index}\n---\n\n# Page ${index}\n\n![Logo](../logo.png)`;
  return `${[opening, ...body, last].join('\n\n')}\n`;
}

function createSite(total: number): string {
  const root = mkdtempSync(join(tmpdir(), 'sounding-bench-'));
  for (let index = 0; index < total; index++) {
    const file = join(root, 'docs', pathOf(index));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, pageText(index, total));
  }
  writeFileSync(join(root, 'docs/logo.png'), 'logo');
  const identity = [
    '-c',
    'user.name=Bench',
    '-c',
    'user.email=bench@example.com',
    '-c',
    'gc.auto=0',
  ];
  for (const args of [
    ['init', '-q'],
    ['add', '-A'],
    ['commit', '-qm', 'Pages'],
  ]) {
    execFileSync('git', [...identity, ...args], { cwd: root });
  }
  return root;
}

/** The median wall time of a whole process, which must report exactly the broken links. */
function seconds(root: string, total: number, args: string[], report: RegExp): number {
  const times = Array.from({ length: runs }, () => {
    const started = performance.now();
    const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
    const elapsed = (performance.now() - started) / 1000;
    const reported = `${stdout}${stderr}`.match(report)?.length;
    if (reported === Math.ceil(total / 100)) return elapsed;
    throw new Error(`${args[0]} reported ${reported ?? 0} broken links: ${stderr.slice(0, 500)}`);
  });
  return times.sort((a, b) => a - b)[Math.floor(runs / 2)] ?? NaN;
}

function sounding(root: string, total: number): number {
  const args = [join(project, 'dist/cli.js'), 'docs', 'check', '--all'];
  return seconds(root, total, args, /^\S+ error /gm);
}

function remark(root: string, total: number): number {
  const plugin = fileURLToPath(import.meta.resolve('remark-validate-links'));
  const cli = join(project, 'node_modules/remark-cli/cli.js');
  const args = [cli, 'docs', '--quiet', '--no-color', '--use', `${plugin}=repository:false`];
  return seconds(root, total, args, /Cannot find file/g);
}

const [small, large] = [createSite(pages), createSite(pages * 10)];
try {
  const own = sounding(small, pages);
  const peer = remark(small, pages);
  const tenfold = sounding(large, pages * 10);
  console.log(
    `${pages} pages: Sounding ${own.toFixed(2)} s, remark-validate-links ${peer.toFixed(2)} s`,
  );
  console.log(`Sounding takes ${(own / peer).toFixed(2)} of the time`);
  console.log(
    `${pages * 10} pages: ${tenfold.toFixed(2)} s, ${(tenfold / own).toFixed(1)} times as long`,
  );
} finally {
  for (const root of [small, large]) rmSync(root, { recursive: true, force: true });
}
