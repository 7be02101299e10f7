import { execFileSync, spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import type { Socket } from 'node:net';
import { groupBy } from '../collections.js';
import { codeOf } from '../errors.js';
import { isWithin } from '../text/paths.js';

interface Listed {
  pid: number;
  parent: number;
  group: number;
  /** These two are known on Linux only. */
  withoutTerminal?: boolean;
  zombie?: boolean;
}

function kill(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has already ended.
  }
}

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
  return !readStat(String(pid))[0]?.zombie;
}

/** Windows has no process groups, so there the leader alone ends. */
export function endGroup(leader: number): void {
  kill(process.platform === 'win32' ? leader : -leader);
}

/**
 * Ends the leader's group and every descendant that has left it. A daemon has no parent to be
 * found by, so it is known by working in `privateFolder`; a person's shell there has a terminal.
 */
export function endTree(leader: number, privateFolder?: string): void {
  if (process.platform === 'win32') {
    spawn('taskkill', ['/pid', String(leader), '/t', '/f']).on('error', () => kill(leader));
    return;
  }
  const processes = listProcesses();
  const children = groupBy(processes, ({ parent }) => parent);
  const doomed = new Set(
    processes.filter((listed) => listed.group === leader || isDaemonIn(privateFolder, listed)),
  );
  for (const { pid } of doomed) children.get(pid)?.forEach((child) => doomed.add(child));
  endGroup(leader);
  for (const { pid } of doomed) kill(pid);
}

/** Ends what still works in a private folder whose owner has died. Finds them on Linux only. */
export function endDaemonsIn(folder: string): void {
  if (process.platform !== 'linux') return;
  for (const listed of listProcesses()) if (isDaemonIn(folder, listed)) kill(listed.pid);
}

function isDaemonIn(folder: string | undefined, { pid, withoutTerminal }: Listed): boolean {
  if (!folder || !withoutTerminal || pid === process.pid) return false;
  try {
    return isWithin(readlinkSync(`/proc/${pid}/cwd`), folder);
  } catch {
    return false;
  }
}

function listProcesses(): Listed[] {
  if (existsSync('/proc/self/stat')) {
    return readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) ? readStat(name) : []));
  }
  const listing = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,pgid='], { encoding: 'utf8' });
  return [...listing.matchAll(/(\d+) +(\d+) +(\d+)/g)].map(([, pid, parent, group]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
  }));
}

function readStat(pid: string): Listed[] {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    // The command's name comes first, in brackets, and may itself hold brackets and spaces.
    const [state, parent, group, , terminal] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const ids = { pid: Number(pid), parent: Number(parent), group: Number(group) };
    return [{ ...ids, withoutTerminal: terminal === '0', zombie: state === 'Z' }];
  } catch {
    return [];
  }
}

const liveGroups = new Set<number>();
let guardian: Socket | undefined;

/** Each line lists the live groups. Input ends only when this process does, however it dies. */
const guardianScript =
  'while read -r line; do groups=$line; done; [ -z "$groups" ] || kill -s KILL -- $groups';

/** Has the group ended if this process dies first, even by `kill -9`. Returns the way to stand down. */
export function guardGroup(leader: number): () => void {
  liveGroups.add(leader);
  tellGuardian();
  return () => {
    liveGroups.delete(leader);
    tellGuardian();
  };
}

/** Called before a command starts, so that guarding it afterwards takes one write and no longer. */
export function startGuardian(): void {
  if (guardian || process.platform === 'win32') return;
  const child = spawn('/bin/sh', ['-c', guardianScript], {
    cwd: '/',
    env: {},
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  child.on('error', () => undefined).unref();
  guardian = (child.stdin as Socket).on('error', () => (guardian = undefined)).unref();
}

function tellGuardian(): void {
  guardian?.write(`${[...liveGroups].map((group) => -group).join(' ')}\n`);
}
