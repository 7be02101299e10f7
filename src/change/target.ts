import { causeOf, FetchError, InputError } from '../errors.js';
import { deepenUntil, trueMergeBase, type Deepening } from '../git/deepen.js';
import type { Git } from '../git/git.js';
import { treeOf } from '../git/patches.js';
import { recordedParents, resolveCommit } from '../git/refs.js';
import { mainRemote, remoteRef, shallowBoundary } from '../git/remote.js';
import { captureUncommitted } from '../git/uncommitted.js';
import { slugify } from '../text/phrases.js';
import type { Change } from './change.js';
import { ensureCommit, findDefaultBranch, findRevision, type Revision } from './revisions.js';

/** What is known of a pull request. Whatever is missing is asked of the git remote. */
export interface PullTarget {
  number: number;
  headCommit?: string;
  baseBranch?: string;
  /** Used in place of the base branch's tip: give it for a merged pull request. */
  baseCommit?: string;
}

export interface TargetRequest extends Deepening {
  /** TARGET as typed. */
  target?: string;
  base?: string;
  /** With no target: the index rather than the work tree. */
  staged?: boolean;
  /** With no target and nothing uncommitted: the last commit. */
  latest?: boolean;
  pull?: PullTarget;
}

export interface Comparison extends Pick<
  Change,
  'target' | 'label' | 'slug' | 'pullNumber' | 'baseCommit' | 'headCommit'
> {
  /** Read through this handle: uncommitted content exists only there. */
  git: Git;
  /** Commit or tree ids. */
  base: string;
  head: string;
  trusted: string;
  /** The newest commit that belongs to the change, if any does. */
  tip?: string;
}

export interface PullReference {
  number: number;
  /** `owner/name`, when the target was a URL. */
  repository?: string;
}

type Named = Pick<Revision, 'name' | 'commit'>;

export function parsePullReference(target: string): PullReference | undefined {
  const short = /^#(\d+)$/.exec(target);
  if (short) return { number: Number(short[1]) };
  const url = /^https?:\/\/[^/]+\/([^/]+\/[^/]+)\/pull\/(\d+)(?:[/?#].*)?$/.exec(target);
  return url ? { number: Number(url[2]), repository: url[1] } : undefined;
}

export async function resolveTarget(git: Git, request: TargetRequest): Promise<Comparison> {
  const target = request.target?.trim() || 'HEAD';
  const pull = request.pull ?? parsePullReference(target);
  if (pull) return comparePull(git, pull, request);
  if (target === 'HEAD') return compareUncommitted(git, request);
  if (request.staged) throw new InputError('--staged takes no target. Drop one of the two.');

  const range = /^(.*?)(\.{2,3})(.*)$/.exec(target);
  if (range) {
    if (request.base) throw new InputError(`"${target}" already names its base. Drop --base.`);
    const from = await findRevision(git, range[1] || 'HEAD', request);
    const to = await findRevision(git, range[3] || 'HEAD', request);
    const base = range[2] === '...' ? await forkPoint(git, from, to, request) : from.commit;
    const label = `${shorten(from.name)}${range[2]}${shorten(to.name)}`;
    return { ...between(git, base, to.commit, label), target: 'range', trusted: from.commit };
  }

  const revision = await findRevision(git, target, request);
  if (!revision.isBranch && !request.base) return compareCommit(git, revision.commit, request);
  const against = await baseRevision(git, request);
  const base = await forkPoint(git, against, revision, request);
  return {
    ...between(git, base, revision.commit, shorten(target)),
    target: 'branch',
    trusted: against.commit,
  };
}

function between(
  git: Git,
  base: string | undefined,
  head: string,
  label: string,
): Omit<Comparison, 'target' | 'trusted'> {
  const slug = slugify(label) || head.slice(0, 7);
  return {
    git,
    label,
    slug,
    base: base ?? git.emptyTree,
    head,
    baseCommit: base,
    headCommit: head,
    tip: head,
  };
}

function shorten(name: string): string {
  return name.replace(/^([0-9a-f]{7})[0-9a-f]{33,}/, '$1');
}

function baseRevision(git: Git, request: TargetRequest): Promise<Revision> {
  return request.base ? findRevision(git, request.base, request) : findDefaultBranch(git, request);
}

async function forkPoint(git: Git, base: Named, head: Named, options: Deepening): Promise<string> {
  const commit = await trueMergeBase(git, base.commit, head.commit, options);
  if (commit) return commit;
  const [from, to] = [shorten(base.name), shorten(head.name)];
  throw new InputError(
    `"${from}" and "${to}" have no merge base: they share no history. Pick another --base, or compare them directly with ${from}..${to}.`,
  );
}

/** A merge is compared with its first parent, which gives what it brought to the branch. */
async function compareCommit(git: Git, commit: string, options: Deepening): Promise<Comparison> {
  const [parent] = await recordedParents(git, commit);
  if (parent && (await shallowBoundary(git)).includes(commit)) {
    await deepenUntil(git, [commit], () => resolveCommit(git, `${commit}^`), options);
  }
  return {
    ...between(git, parent, commit, commit.slice(0, 7)),
    target: 'commit',
    trusted: parent ?? commit,
  };
}

async function compareUncommitted(git: Git, request: TargetRequest): Promise<Comparison> {
  const tip = await resolveCommit(git, 'HEAD');
  const mayFallBack = request.latest && !request.target && !request.base && !request.staged;
  if (mayFallBack && tip && git.bare) return compareCommit(git, tip, request);

  const captured = await captureUncommitted(git, request.staged ? 'index' : 'work-tree');
  if (mayFallBack && tip && captured.tree === (await treeOf(git, tip))) {
    return compareCommit(git, tip, request);
  }

  let base = tip;
  if (request.base && tip) {
    const head = { name: 'HEAD', commit: tip };
    base = await forkPoint(git, await baseRevision(git, request), head, request);
  }
  return {
    git: captured.git,
    target: request.staged ? 'staged' : 'uncommitted',
    label: request.staged ? 'staged changes' : 'uncommitted changes',
    slug: 'HEAD',
    base: base ?? git.emptyTree,
    head: captured.tree,
    trusted: captured.tree,
    baseCommit: base,
    tip: base === tip ? undefined : tip,
  };
}

async function comparePull(
  git: Git,
  pull: PullTarget,
  request: TargetRequest,
): Promise<Comparison> {
  const label = `#${pull.number}`;
  const remote = request.remote ?? (await mainRemote(git));

  async function fetchTip(ref: string, known: string | undefined): Promise<string> {
    if (known && (await resolveCommit(git, known))) return known;
    if (!remote)
      throw new FetchError(
        `${label} cannot be fetched: this repository has no remote. Add one as "origin".`,
      );
    request.progress?.(`Fetching ${ref}`);
    const commit =
      known ??
      (await remoteRef(git, remote, ref).catch((error: unknown) => {
        throw new FetchError(
          `${label} cannot be fetched (${causeOf(error)}). Check the remote and your access to it.`,
        );
      }));
    if (commit && (await ensureCommit(git, commit, remote, ref))) return commit;
    throw new FetchError(
      `${label} cannot be read: the remote has no ${ref}. Check the number and the remote.`,
    );
  }

  const head = await fetchTip(`refs/pull/${pull.number}/head`, pull.headCommit);
  const against =
    !request.base && (pull.baseBranch ?? pull.baseCommit)
      ? {
          name: pull.baseBranch ?? 'the base',
          commit: await fetchTip(`refs/heads/${pull.baseBranch}`, pull.baseCommit),
        }
      : await baseRevision(git, request);
  const base = await forkPoint(git, against, { name: label, commit: head }, request);
  return {
    ...between(git, base, head, label),
    target: 'pull-request',
    slug: `pr-${pull.number}`,
    pullNumber: pull.number,
    trusted: against.commit,
  };
}
