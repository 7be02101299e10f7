import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRunning } from '../../src/system/process-tree.js';

export async function until(condition) {
  const deadline = Date.now() + 60_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Still not true after a minute: ${condition}`);
    await sleep(25);
  }
}

/** The process ids that a command has listed in `file`. */
export function listedProcesses(file) {
  return existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean).map(Number) : [];
}

export function untilEnded(pids) {
  return until(() => !pids.some(isRunning));
}
