import { causeOf, InputError } from '../errors.js';
import type { Git } from './git.js';
import { mergeBase, recordedParents } from './refs.js';
import { fetchRefs, mainRemote, shallowBoundary } from './remote.js';

export interface Deepening {
  /** Defaults to the clone's own remote. */
  remote?: string;
  progress?: (message: string) => void;
}

const depths = [64, 512, 4096, Infinity];

/** Fetches ever more of a shallow clone's history behind `tips`, until `attempt` has an answer. */
export async function deepenUntil<Answer>(
  git: Git,
  tips: readonly string[],
  attempt: () => Promise<Answer | undefined>,
  options: Deepening = {},
): Promise<Answer | undefined> {
  for (const depth of depths) {
    const answer = await attempt();
    if (answer !== undefined) return answer;
    const cuts = await cutsIn(git, tips);
    if (cuts.length === 0) return undefined;
    options.progress?.('Fetching more history');
    await fetchBehind(git, cuts, depth, options.remote);
  }
  return attempt();
}

/** The merge base that a full clone would find. */
export function trueMergeBase(
  git: Git,
  a: string,
  b: string,
  options?: Deepening,
): Promise<string | undefined> {
  async function attempt(): Promise<string | undefined> {
    const base = await mergeBase(git, a, b);
    // History cut off above the base could hide a nearer one.
    return base && (await cutsIn(git, [a, b, `^${base}`])).length === 0 ? base : undefined;
  }
  return deepenUntil(git, [a, b], attempt, options);
}

/** Fetches `depth` commits from where a shallow clone is cut, if it can, and says whether it did. */
export async function extendHistory(git: Git, commit: string, depth: number): Promise<boolean> {
  const remote = (await cutsIn(git, [commit])).includes(commit) && (await mainRemote(git));
  if (!remote) return false;
  return fetchRefs(git, { remote, refs: [commit], depth }).then(
    () => true,
    () => false,
  );
}

/** The commits of a range whose parents a shallow clone lacks. */
async function cutsIn(git: Git, range: readonly string[]): Promise<string[]> {
  const boundary = new Set(await shallowBoundary(git));
  if (boundary.size === 0) return [];
  const roots = await git.lines(['rev-list', '--max-parents=0', ...range, '--']);
  const cuts: string[] = [];
  for (const root of roots.filter((id) => boundary.has(id))) {
    if ((await recordedParents(git, root)).length > 0) cuts.push(root);
  }
  return cuts;
}

async function fetchBehind(git: Git, cuts: string[], depth: number, named?: string): Promise<void> {
  const remote = named ?? (await mainRemote(git));
  const advice =
    'Fetch the full history: `git fetch --unshallow`, or `fetch-depth: 0` in a workflow.';
  if (!remote) throw new InputError(`This shallow clone has no remote to deepen from. ${advice}`);
  try {
    await fetchRefs(git, { remote, refs: cuts, depth });
  } catch {
    // Some servers refuse requests by commit id.
    await fetchRefs(git, { remote, refs: [], depth: Infinity }).catch((error: unknown) => {
      throw new InputError(
        `This shallow clone could not be deepened (${causeOf(error)}). ${advice}`,
      );
    });
  }
}
