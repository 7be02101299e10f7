import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

export interface Measurement {
  seconds: number;
  /** The Node process's peak resident size. Its git children are not counted. */
  megabytes: number;
  stdout: string;
}

const reportPeak = `data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`;

/** Runs `node ...args` to its end. Exit code 1 is a failed gate, which still counts as a whole run. */
export function measure(args: string[], cwd?: string): Measurement {
  const started = performance.now();
  const run = spawnSync(process.execPath, ['--import', reportPeak, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    timeout: 600_000,
  });
  const seconds = (performance.now() - started) / 1000;
  if (run.status !== 0 && !(run.status === 1 && run.stdout))
    throw new Error(`${args.join(' ')} failed:\n${run.stderr}`);
  return {
    seconds,
    megabytes: Number(/^peak (\d+)$/m.exec(run.stderr)?.[1]) / 1024,
    stdout: run.stdout,
  };
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}
