import { writeSync } from 'node:fs';
import { endGroup } from '../../system/process-tree.js';
import { memoryNotice } from './protocol.js';

const intervalMs = 100;

/**
 * Runs on a thread of its own, because a job that is stuck in a loop hears no event. The heap
 * limit does not cover buffers and WebAssembly, so the size of the whole process is watched too.
 * A worker leads a process group, so its git commands end with it.
 */
export function watch(serverPid: number, memoryMb: number): void {
  setInterval(() => {
    if (process.ppid !== serverPid) endGroup(process.pid);
    if (process.memoryUsage.rss() > memoryMb * 2 ** 20) {
      writeSync(2, `${memoryNotice}\n`);
      endGroup(process.pid);
    }
  }, intervalMs);
}
