import { isMainThread, Worker } from 'node:worker_threads';
import { followProxy } from '../system/proxy.js';
import { watch } from './workers/watchdog.js';

const [serverPid, memoryMb] = process.argv.slice(-2);

if (isMainThread) {
  new Worker(new URL(import.meta.url), { argv: [serverPid, memoryMb] });
  followProxy(process.env);
  const { takeAssignments } = await import('./workers/take-assignments.js');
  takeAssignments();
} else {
  watch(Number(serverPid), Number(memoryMb));
}
