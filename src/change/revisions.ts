import { InputError } from '../errors.js';
import { deepenUntil, type Deepening } from '../git/deepen.js';
import type { Git } from '../git/git.js';
import { defaultBranch, listRefs, resolveCommit, shortRefName } from '../git/refs.js';
import { fetchRefs, mainRemote, remoteBranches, shallowBoundary } from '../git/remote.js';
import { nearest } from '../text/suggest.js';

export interface Revision {
  name: string;
  commit: string;
  isBranch: boolean;
}

/** Resolves what the user typed, fetching it first where a shallow clone lacks it. */
export async function findRevision(git: Git, name: string, options: Deepening): Promise<Revision> {
  const [commit, refs] = await Promise.all([
    resolveCommit(git, name),
    listRefs(git, 'refs/heads', 'refs/remotes', 'refs/tags'),
  ]);
  const branches = refs.filter((ref) => !ref.name.startsWith('refs/tags/'));
  const branch = branches.find((ref) => ref.name === name || shortRefName(ref.name) === name);
  if (branch) return { name, commit: branch.id, isBranch: true };
  if (commit) return { name, commit, isBranch: false };

  const tracked = branches.find((ref) => ref.name === `refs/remotes/origin/${name}`);
  if (tracked) return { name, commit: tracked.id, isBranch: true };

  const fetched =
    (await shallowBoundary(git)).length > 0 && (await fetchRevision(git, name, options));
  if (fetched) return fetched;

  const similar = nearest(
    name,
    refs.map((ref) => shortRefName(ref.name)),
  );
  const fix = similar
    ? `Did you mean "${similar}"?`
    : 'Check the spelling, or run `git fetch` first.';
  throw new InputError(`"${name}" is not a branch, tag or commit of this repository. ${fix}`);
}

export async function findDefaultBranch(git: Git, options: Deepening): Promise<Revision> {
  const known = await defaultBranch(git);
  if (known) return { name: shortRefName(known.name), commit: known.id, isBranch: true };

  // A single-branch clone has never heard of the default branch.
  const remote = options.remote ?? (await mainRemote(git));
  const head = remote && (await remoteBranches(git, remote).catch(() => undefined))?.head;
  const fetched = head && (await fetchRevision(git, head, options));
  if (fetched) return fetched;
  throw new InputError(
    'There is no default branch to compare with (origin/HEAD, main, master or develop). Name one with --base REF.',
  );
}

/** Makes sure that the repository holds `commit`, and says whether it now does. */
export async function ensureCommit(
  git: Git,
  commit: string,
  remote: string,
  ref = commit,
): Promise<boolean> {
  if (await resolveCommit(git, commit)) return true;
  const depth = (await shallowBoundary(git)).length > 0 ? 32 : undefined;
  for (const wanted of new Set([commit, ref])) {
    await fetchRefs(git, { remote, refs: [wanted], depth }).catch(() => undefined);
    if (await resolveCommit(git, commit)) return true;
  }
  return false;
}

async function fetchRevision(
  git: Git,
  name: string,
  options: Deepening,
): Promise<Revision | undefined> {
  const remote = options.remote ?? (await mainRemote(git));
  if (!remote) return undefined;

  const branch = name.replace(`${remote}/`, '');
  const tip = (await remoteBranches(git, remote).catch(() => undefined))?.branches.get(branch);
  if (tip && (await ensureCommit(git, tip, remote, `refs/heads/${branch}`))) {
    return { name, commit: tip, isBranch: true };
  }
  if (/^[0-9a-f]{40,64}$/.test(name) && (await ensureCommit(git, name, remote))) {
    return { name, commit: name, isBranch: false };
  }

  // Only an ancestor (`main~3`) or a short id can be hiding in the missing history.
  const start = /^[0-9a-f]{7,}$/.test(name) ? 'HEAD' : /^(.+?)[~^]/.exec(name)?.[1];
  const from = start && (await resolveCommit(git, start));
  const commit = from && (await deepenUntil(git, [from], () => resolveCommit(git, name), options));
  return commit ? { name, commit, isBranch: false } : undefined;
}
