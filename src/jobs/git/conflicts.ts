import { join } from 'node:path';
import {
  explainConflicts,
  type Conflict,
  type Explained,
} from '../../git-tools/conflict/explain.js';
import { readClassifier } from '../../change/read-change.js';
import { capped } from '../../render/evidence/capped.js';
import { InputError } from '../../errors.js';
import {
  conflictsOfMerge,
  currentOperation,
  unmergedFiles,
  type Operation,
} from '../../git/conflicts.js';
import type { Git } from '../../git/git.js';
import { Quarantine } from '../../git/quarantine.js';
import { resolveCommit } from '../../git/refs.js';
import { readSnapshot } from '../../git/snapshot.js';
import { withScratch } from '../../system/scratch.js';
import { isWithin } from '../../text/paths.js';
import { truncate } from '../../text/phrases.js';
import type { OpenChange } from '../change/open-change.js';

const most = { pullFiles: 30, commits: 4, regions: 5, lines: 12 };

/** The conflicts in the work tree: all of them, or those in `paths`. */
export async function readConflicts(
  git: Git,
  paths: readonly string[],
): Promise<{ operation?: Operation; explained: Explained[] }> {
  if (git.bare)
    throw new InputError('A bare repository has no conflicts. Run this in a work tree.');
  const [unmerged, operation] = await Promise.all([unmergedFiles(git), currentOperation(git)]);
  const stranger = paths.find((path) => !unmerged.some((file) => isWithin(file.path, path)));
  if (stranger)
    throw new InputError(`${stranger} has no conflict. Leave it out to see those that do.`);
  const files = unmerged.filter(
    (file) => paths.length === 0 || paths.some((path) => isWithin(file.path, path)),
  );
  if (files.length === 0) return { operation, explained: [] };

  const head = (await resolveCommit(git, 'HEAD')) ?? git.emptyTree;
  const { kindOf } = await readClassifier(await readSnapshot(git, head));
  return { operation, explained: await explainConflicts(git, files, operation, kindOf) };
}

/** What merging the base branch into a pull request would meet. Ours is the pull request. */
export function forecastConflicts({
  git,
  change,
}: OpenChange): Promise<{ conflicts: Conflict[]; more: number }> {
  const operation = { kind: 'merge', ours: change.head.id, theirs: change.trusted.id } as const;
  return withScratch('sounding-merge-', async (scratch) => {
    const quarantine = await Quarantine.open(git, join(scratch, 'git'));
    const files = await conflictsOfMerge(quarantine.git, operation.ours, operation.theirs);
    const shown = files.slice(0, most.pullFiles);
    const explained = await explainConflicts(quarantine.git, shown, operation, change.kindOf);
    return {
      conflicts: explained.map(({ conflict }) => conflict),
      more: files.length - shown.length,
    };
  });
}

function excerpt(label: string, text: string | undefined): string[] {
  if (text === undefined) return [];
  const lines = text === '' ? ['(nothing)'] : text.split('\n');
  const rest = lines.length > most.lines ? [`… ${lines.length - most.lines} more lines`] : [];
  return [...lines.slice(0, most.lines), ...rest].map(
    (line, at) => `${(at === 0 ? label : '').padEnd(7)}| ${truncate(line, 160)}`,
  );
}

/** For templates/partials/git/conflict.hbs. */
export function conflictView(conflict: Conflict): object {
  const sides = (['ours', 'theirs'] as const).map((name) => {
    const commits = conflict[name].commits.map((commit) => ({
      ...commit,
      id: commit.id.slice(0, 7),
    }));
    const { added, deleted } = conflict[name];
    const size = added === undefined ? undefined : `+${added} −${deleted}`;
    return { ...conflict[name], name, size, commits: capped(commits, most.commits) };
  });
  const regions = conflict.regions.map((region) => ({
    ...region,
    comparison: [
      ...excerpt('base', region.base),
      ...excerpt('ours', region.ours),
      ...excerpt('theirs', region.theirs),
      ...excerpt('result', region.resolution),
    ].join('\n'),
  }));
  return { ...conflict, sides, regions: capped(regions, most.regions) };
}
