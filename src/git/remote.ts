import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Environment } from '../system/environment.js';
import type { Git } from './git.js';

/** The commits at which a shallow clone's history is cut off. Empty for a full clone. */
export async function shallowBoundary(git: Git): Promise<string[]> {
  const listing = await readFile(join(git.commonDir, 'shallow'), 'utf8').catch(() => '');
  return listing.split('\n').filter(Boolean);
}

/** `origin`, or else the first remote. */
export async function mainRemote(git: Git): Promise<string | undefined> {
  const remotes = await git.lines(['remote']);
  return remotes.includes('origin') ? 'origin' : remotes[0];
}

export function remoteUrl(git: Git, remote: string): Promise<string | undefined> {
  return git.optional(['config', '--get', `remote.${remote}.url`]);
}

/** The address of the main remote. */
export async function originUrl(git: Git): Promise<string | undefined> {
  const remote = await mainRemote(git);
  return remote && remoteUrl(git, remote);
}

interface FetchRequest {
  /** A remote's name or a URL. */
  remote: string;
  /** Refspecs or commit ids. */
  refs: readonly string[];
  /** Commits to hold from each tip; `Infinity` for all history. Only for shallow clones. */
  depth?: number;
}

/** Brings objects, and changes nothing else in the repository. */
export const quietFetch = [
  '--quiet',
  '--no-tags',
  '--no-recurse-submodules',
  '--no-auto-gc',
  '--no-write-fetch-head',
];

export async function fetchRefs(git: Git, { remote, refs, depth }: FetchRequest): Promise<void> {
  const flags = [...quietFetch];
  if (depth !== undefined) flags.push(depth === Infinity ? '--unshallow' : `--depth=${depth}`);
  await git.bytes(['fetch', ...flags, '--end-of-options', remote, ...refs]);
}

/** The remote's branches that start with `prefix`, and the name and tip of its `HEAD`. */
export async function remoteBranches(
  git: Git,
  remote: string,
  prefix = '',
): Promise<{ branches: Map<string, string>; head?: string; tip?: string }> {
  const patterns = ['HEAD', `refs/heads/${prefix}*`];
  const listing = await git.text([
    'ls-remote',
    '--symref',
    '--end-of-options',
    remote,
    ...patterns,
  ]);
  const listed = [...listing.matchAll(/^(\w+)\trefs\/heads\/(.+)$/gm)];
  return {
    branches: new Map(listed.map(([, id = '', name = '']) => [name, id])),
    head: /^ref: refs\/heads\/(.+)\tHEAD$/m.exec(listing)?.[1],
    tip: /^(\w+)\tHEAD$/m.exec(listing)?.[1],
  };
}

/** The commit that a full ref name, such as `refs/pull/7/head`, points at on the remote. */
export async function remoteRef(
  git: Git,
  remote: string,
  name: string,
): Promise<string | undefined> {
  const listing = await git.text(['ls-remote', '--end-of-options', remote, name]);
  return listing.split('\t', 1)[0] || undefined;
}

/** Environment that sends `token` to `serverUrl` only, and keeps it off disk and command lines. */
export function credentialEnvironment(serverUrl: string, token: string): Environment {
  const key = `http.${new URL(serverUrl).origin}/.extraheader`;
  const credentials = Buffer.from(`x-access-token:${token}`).toString('base64');
  return {
    GIT_CONFIG_COUNT: '2',
    // The empty value clears a header left by actions/checkout; GitHub refuses two.
    GIT_CONFIG_KEY_0: key,
    GIT_CONFIG_VALUE_0: '',
    GIT_CONFIG_KEY_1: key,
    GIT_CONFIG_VALUE_1: `Authorization: Basic ${credentials}`,
  };
}

/** Whether old blobs would be fetched on demand, as after `git clone --filter`. */
export async function isPartialClone(git: Git): Promise<boolean> {
  const promised = await git.optional([
    'config',
    '--get-regexp',
    '^(remote\\..*\\.promisor|extensions\\.partialclone)$',
  ]);
  return promised !== undefined && !promised.endsWith('false');
}
