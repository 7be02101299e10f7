import type { Git } from './git.js';

/** The commit that `revision` names. Text that looks like an option is never read as one. */
export async function resolveCommit(git: Git, revision: string): Promise<string | undefined> {
  if (revision.includes('\0')) return undefined;
  const id = await git.optional([
    'rev-parse',
    '--verify',
    '--quiet',
    '--end-of-options',
    `${revision}^{commit}`,
  ]);
  return id && /^[0-9a-f]+$/.test(id) ? id : undefined;
}

export interface Ref {
  /** The full name, such as `refs/heads/main`. */
  name: string;
  id: string;
  /** What a symbolic ref points at. */
  target?: string;
}

export async function listRefs(git: Git, ...prefixes: string[]): Promise<Ref[]> {
  const format = '--format=%(refname) %(objectname) %(symref)';
  return (await git.lines(['for-each-ref', format, ...prefixes])).map((line) => {
    const [name = '', id = '', target] = line.split(' ');
    return { name, id, target: target || undefined };
  });
}

export function shortRefName(name: string): string {
  return name.replace(/^refs\/(heads|remotes|tags)\//, '');
}

export function currentBranch(git: Git): Promise<string | undefined> {
  return git.optional(['symbolic-ref', '--quiet', '--short', 'HEAD']);
}

export function mergeBase(git: Git, a: string, b: string): Promise<string | undefined> {
  return git.optional(['merge-base', '--end-of-options', a, b]);
}

export function isAncestor(git: Git, ancestor: string, descendant: string): Promise<boolean> {
  return git.succeeds(['merge-base', '--is-ancestor', '--end-of-options', ancestor, descendant]);
}

/** The parents that the commit object records, even where a shallow clone hides them. */
export async function recordedParents(git: Git, commit: string): Promise<string[]> {
  const header = (await git.object(commit))?.toString().split('\n\n', 1)[0] ?? '';
  return header.match(/(?<=^parent )\w+$/gm) ?? [];
}

const usualDefaults = ['main', 'master', 'develop', 'trunk'];

/** The branch that changes are merged into: what `origin/HEAD` names, or else a usual name. */
export async function defaultBranch(git: Git): Promise<Ref | undefined> {
  const refs = new Map(
    (await listRefs(git, 'refs/heads', 'refs/remotes')).map((ref) => [ref.name, ref]),
  );
  const declared = refs
    .get('refs/remotes/origin/HEAD')
    ?.target?.replace('refs/remotes/origin/', '');

  for (const name of declared ? [declared, ...usualDefaults] : usualDefaults) {
    const local = refs.get(`refs/heads/${name}`);
    const remote = refs.get(`refs/remotes/origin/${name}`);
    // Against a local branch that lags, other people's commits would count as part of the change.
    if (local && remote && (await isAncestor(git, local.id, remote.id))) {
      return local.id === remote.id ? local : remote;
    }
    if (local ?? remote) return local ?? remote;
  }
  return undefined;
}
