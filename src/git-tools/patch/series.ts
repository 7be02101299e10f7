import type { Change, ChangedFile } from '../../change/change.js';
import { inBuildOrder } from '../../render/split.js';
import type { Git } from '../../git/git.js';
import { treesOfSteps } from '../../git/staging.js';
import type { Concept } from '../../facts/code-schema.js';

export interface Step {
  files: ChangedFile[];
  /** Tree or commit ids: the step before it, and the result. */
  base: string;
  head: string;
}

/**
 * Cuts a change into one step for each concept, each after those that it builds on. A step that
 * `stands` rejects is joined to the next. The last step's result is the change's own.
 */
export async function cutSeries(
  git: Git,
  change: Change,
  concepts: readonly Concept[],
  stands: (tree: string) => Promise<boolean>,
): Promise<Step[]> {
  const left = new Set(change.files);
  const batches = inBuildOrder(concepts).map(({ files }) => {
    const paths = new Set(files);
    return change.files.filter((file) => paths.has(file.path) && left.delete(file));
  });
  // A path that looks like a secret is masked in its concept.
  const filled = [...batches, [...left]].filter((batch) => batch.length > 0);
  const trees = await treesOfSteps(git, change.base.id, filled.slice(0, -1));

  const steps: Step[] = [];
  let files: ChangedFile[] = [];
  let base = change.base.id;
  for (const [index, batch] of filled.entries()) {
    files = [...files, ...batch];
    const head = trees[index] ?? change.head.id;
    // Where a file becomes a folder, one step can do another's work as well.
    const isLast = head === change.head.id;
    if (!isLast && (head === base || !(await stands(head)))) continue;
    steps.push({ files, base, head });
    if (isLast) break;
    [files, base] = [[], head];
  }
  return steps;
}
