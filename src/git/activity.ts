import type { Git } from './git.js';
import { readLog } from './log.js';

export interface DatedRef {
  name: string;
  /** In seconds: a tag's own time, or its commit's. */
  time: number;
}

export async function datedRefs(git: Git): Promise<DatedRef[]> {
  const format = '--format=%(refname) %(creatordate:unix) %(symref)';
  const lines = await git.lines([
    'for-each-ref',
    format,
    'refs/heads',
    'refs/remotes',
    'refs/tags',
  ]);
  return lines.flatMap((line) => {
    const [name, time, target] = line.split(' ');
    return name && time && !target ? { name, time: Number(time) } : [];
  });
}

export interface Contribution {
  /** The author, as `.mailmap` has it. */
  name: string;
  email: string;
  time: number;
  subject: string;
  isMerge: boolean;
}

async function readContributions(git: Git, range: readonly string[]): Promise<Contribution[]> {
  const records = await readLog(git, ['%aN', '%aE', '%ct', '%P', '%s'], range);
  return records.map(([name = '', email = '', time, parents = '', subject = '']) => ({
    name,
    email: email.toLowerCase(),
    time: Number(time),
    subject,
    isMerge: parents.includes(' '),
  }));
}

/** The commits of every branch since a time in seconds. */
export function contributionsSince(git: Git, since: number): Promise<Contribution[]> {
  return readContributions(git, [
    `--max-age=${Math.max(0, since)}`,
    '--branches',
    '--remotes',
    'HEAD',
  ]);
}

/** `head` and the commits before it along first parents. */
export function readTrunk(git: Git, head: string, most: number): Promise<Contribution[]> {
  return readContributions(git, ['--first-parent', `--max-count=${most}`, head]);
}
