import { writeSync } from 'node:fs';
import { memoryNotice } from './protocol.js';

const intervalMs = 100;

/**
 * Runs on a thread of its own, because a job that is stuck in a loop hears no event. The heap
 * limit does not cover buffers and WebAssembly, so the size of the whole process is watched too.
 */
export function watch(serverPid: number, memoryMb: number): void {
  setInterval(() => {
    if (process.ppid !== serverPid) endProcessGroup(process.pid);
    if (process.memoryUsage.rss() > memoryMb * 2 ** 20) {
      writeSync(2, `${memoryNotice}\n`);
      endProcessGroup(process.pid);
    }
  }, intervalMs);
}

/** A worker leads a process group, so this also ends the git commands that it started. */
export function endProcessGroup(pid: number): void {
  try {
    process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}
