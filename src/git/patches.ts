import { diffTree } from './diff.js';
import type { Git } from './git.js';
import { mergeBase } from './refs.js';

/** `base` and `head` are commit or tree ids. Blob ids are written in full, for three-way merges. */
export function patchBetween(git: Git, base: string, head: string): Promise<Buffer> {
  return git.bytes([...diffTree, '--patch', '--binary', '--full-index', base, head]);
}

export async function patchId(git: Git, patch: Buffer): Promise<string> {
  const line = await git.text(['patch-id', '--stable'], { input: patch });
  return line.split(' ', 1)[0] ?? '';
}

export function treeOf(git: Git, id: string): Promise<string> {
  return git.text(['rev-parse', '--verify', '--end-of-options', `${id}^{tree}`]);
}

export interface Application {
  patch: Buffer;
  /** The commit or tree to apply it to. */
  onto: string;
  /** A scratch file. No work tree is involved. */
  index: string;
  mode?: 'reverse' | '3way';
}

/** The resulting tree, or git's words on why there is none. */
export type Merged = { tree: string } | { conflict: string };

export async function applyPatch(git: Git, application: Application): Promise<Merged> {
  const { patch, onto, index, mode } = application;
  const env = { GIT_INDEX_FILE: index };
  await git.bytes(['read-tree', onto], { env });
  const flags = ['--cached', '--whitespace=nowarn', ...(mode ? [`--${mode}`] : [])];
  const outcome = await git.attempt(['apply', ...flags], { env, input: patch });
  if (outcome.code !== 0) return { conflict: outcome.stderr.trim() };
  return { tree: await git.text(['write-tree'], { env }) };
}

/** Merges two commits without a work tree. */
export async function mergeCommits(
  git: Git,
  [ours, theirs]: readonly [string, string],
  index: string,
): Promise<Merged> {
  const outcome = await git.attempt(['merge-tree', '--write-tree', '--name-only', ours, theirs]);
  const [tree = '', ...messages] = outcome.stdout.toString().trim().split('\n');
  if (outcome.code === 0) return { tree };
  if (outcome.code === 1) return { conflict: messages.join('\n') };

  // Before git 2.38, merge-tree writes no tree.
  const base = await mergeBase(git, ours, theirs);
  if (!base) return { conflict: 'The commits share no history.' };
  const patch = await patchBetween(git, base, theirs);
  return applyPatch(git, { patch, onto: ours, index, mode: '3way' });
}
