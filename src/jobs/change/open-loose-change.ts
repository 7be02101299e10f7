import type { ChangedFile } from '../../change/change.js';
import { recoverSides, type Sides } from '../../change/patch-sides.js';
import { segmentsOf, type PatchText } from '../../change/patch-text.js';
import { readChange } from '../../change/read-change.js';
import { diffTexts } from '../../change/text-diff.js';
import { InputError } from '../../errors.js';
import { Git } from '../../git/git.js';
import { countLines } from '../../git/hunks.js';
import { Quarantine } from '../../git/quarantine.js';
import { resolveCommit } from '../../git/refs.js';
import { editTree, type TreeEdit } from '../../git/scratch-index.js';
import { readSnapshot } from '../../git/snapshot.js';
import { withEmptyRepository } from '../../git/working-repository.js';
import { createScratch, removeScratch } from '../../system/scratch.js';
import type { OpenChange } from './open-change.js';

type Use<Result> = (opened: OpenChange) => Promise<Result>;

/** Two versions of one file as a change, with no repository around them. */
export function withFileVersions<Result>(
  versions: { path: string; before: Buffer; after: Buffer; label: string },
  use: Use<Result>,
): Promise<Result> {
  const path = segmentsOf(versions.path).join('/');
  return withEmptyRepository(async (git) => {
    const [before, after] = [versions.before, versions.after].map((content) => [{ path, content }]);
    return use(await openEdits(git, git.emptyTree, { before, after, label: versions.label }));
  });
}

/** A patch as a change. Where `repo` is its repository, the rest of the code is read from there. */
export async function withPatch<Result>(
  patch: PatchText,
  repo: string,
  use: Use<Result>,
): Promise<Result> {
  const source = await Git.open(repo).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
  if (!source) return withEmptyRepository(async (git) => use(await openPatch(git, patch)));

  try {
    const folder = await createScratch('sounding-');
    source.onClose(() => removeScratch(folder));
    const { git } = await Quarantine.open(source, folder);
    const parent = patch.commit && (await resolveCommit(source, `${patch.commit}^`));
    return await use(await openPatch(git, patch, parent ?? (await resolveCommit(source, 'HEAD'))));
  } finally {
    await source.close();
  }
}

async function openPatch(git: Git, patch: PatchText, commit?: string): Promise<OpenChange> {
  const tree = await readSnapshot(git, commit ?? git.emptyTree);
  const { files, skipped, belongs } = await recoverSides(patch.files, git, tree);
  const before = files.flatMap((file) => written(file.oldPath, file.before, file.oldMode));
  const after = files.flatMap((file) => written(file.newPath, file.after, file.newMode));
  const cleared = [...before, ...after].map(({ path }) => ({ path }));

  const opened = await openEdits(git, belongs ? tree.id : git.emptyTree, {
    before: [...cleared, ...before],
    after: [...cleared, ...after],
    label: 'the patch',
  });
  opened.change.skipped.push(...skipped);
  opened.change.files = files.reduce(withRename, opened.change.files);
  return opened;
}

function written(path: string | undefined, content: string, given?: string): TreeEdit[] {
  const mode = given === '100755' || given === '120000' ? given : undefined;
  return path ? [{ path, content, mode }] : [];
}

async function openEdits(
  git: Git,
  tree: string,
  { before = [], after = [], label }: { before?: TreeEdit[]; after?: TreeEdit[]; label: string },
): Promise<OpenChange> {
  const [base, head] = [await editTree(git, tree, before), await editTree(git, tree, after)];
  const comparison = { git, base, head, trusted: tree, label, slug: 'patch' };
  return { git, ...(await readChange({ ...comparison, target: 'uncommitted' })) };
}

/** From a few lines git cannot tell that a file moved, but the patch says so. */
function withRename(
  files: ChangedFile[],
  { oldPath, newPath, before, after }: Sides,
): ChangedFile[] {
  if (oldPath === undefined || oldPath === newPath) return files;
  const gone = files.find(({ path, status }) => path === oldPath && status === 'deleted');
  const fresh = files.find(({ path, status }) => path === newPath && status === 'added');
  if (!gone || !fresh) return files;
  const hunks = diffTexts(before, after);
  const moved: ChangedFile = { ...fresh, status: 'renamed', oldPath, hunks, ...countLines(hunks) };
  return files.filter((file) => file !== gone).map((file) => (file === fresh ? moved : file));
}
