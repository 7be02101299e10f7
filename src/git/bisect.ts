import type { Git } from './git.js';

/** The commits that may be the first bad one, those that halve the rest best first. */
export async function suspectsBetween(
  git: Git,
  good: readonly string[],
  bad: string,
): Promise<string[]> {
  const listing = await git.text(['rev-list', '--bisect-all', bad, '--not', ...good, '--']);
  return listing.match(/^[0-9a-f]+/gm) ?? [];
}

/** The commits after `from` on the way to `to` that edit one of `paths`, oldest first. */
export function editsOnTheWay(
  git: Git,
  from: string,
  to: string,
  paths: readonly string[],
): Promise<string[]> {
  const flags = ['--ancestry-path', '--topo-order', '--reverse'];
  return git.lines(['rev-list', ...flags, `${from}..${to}`, '--', ...paths]);
}
