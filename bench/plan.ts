/** Times `st ready` and wave planning on 10,000 items. Run `npm run build`, then `npx tsx bench/plan.ts`. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { forecastWaves } from '../src/agents/engine/waves.js';
import { newItem } from '../src/agents/plan/item.js';
import { serializePlan } from '../src/agents/plan/plan-text.js';

const size = 10_000;
const targetMs = 1000;
const cli = join(import.meta.dirname, '../dist/cli.js');

const shapes: Record<string, (index: number) => { scope: string; after: number[] }> = {
  independent: (index) => ({ scope: `src/m${index}/**`, after: [] }),
  'one chain': (index) => ({ scope: `src/m${index}/**`, after: [index - 1] }),
  'one scope': () => ({ scope: 'src/shared/**', after: [] }),
  mixed: (index) => ({
    scope: `src/m${index % 300}/f${index % 7}.ts`,
    after: [index - 500 - (index % 97), index - 1000 - (index % 13)],
  }),
};

function medianMs(work: () => unknown): number {
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.round(times.sort((a, b) => a - b)[2] ?? 0);
}

const folder = mkdtempSync(join(tmpdir(), 'sounding-bench-'));
function sounding(line: string): void {
  execFileSync(process.execPath, [cli, ...line.split(' ')], { cwd: folder, maxBuffer: Infinity });
}

const results = Object.entries(shapes).map(([shape, shapeOf]) => {
  const items = Array.from({ length: size }, (_, index) => {
    const { scope, after } = shapeOf(index);
    const deps = after.filter((at) => at >= 0).map((at) => ({ id: `st-${at}`, type: 'blocks' }));
    return newItem({ id: `st-${index}`, step: `Change module ${index}`, scope: [scope], deps });
  });
  const text = serializePlan({ items, seq: 1, extras: {} }, { actor: 'bench', now: new Date() });
  writeFileSync(join(folder, 'plan.jsonl'), text);
  sounding('mesh slice --input-json plan.jsonl --output-json units.json');
  const times = {
    'st ready': medianMs(() => sounding('st ready --file plan.jsonl')),
    'mesh wave': medianMs(() =>
      sounding('mesh wave --units-json units.json --csv-path wave.csv --max-active 12'),
    ),
    'all waves': medianMs(() => forecastWaves(items, { limit: 12 })),
  };
  if (Object.values(times).some((time) => time >= targetMs)) process.exitCode = 1;
  return { shape, ...times };
});
console.log(`Median of 5, in ms; the target is ${targetMs}. The two commands include start-up.`);
console.table(results);
console.log(`Start-up alone: ${medianMs(() => sounding('st --help'))} ms`);
rmSync(folder, { recursive: true });
