import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import type { Git } from './git.js';
import { resolveCommit } from './refs.js';
import { indexInfo, withIndex } from './scratch-index.js';
import { commitIndex } from './staging.js';

export interface IndexEntry {
  path: string;
  /** Absent for a file to remove. */
  file?: { mode: string; bytes: Buffer };
}

/** Each would make the next commit a part of that operation. */
const unfinished = { MERGE_HEAD: 'merge', CHERRY_PICK_HEAD: 'cherry-pick', REVERT_HEAD: 'revert' };

/**
 * Commits exactly these contents on the current branch, with the user's identity, signing and hooks.
 * The work tree is not touched, and in the index only these paths change.
 */
export async function commitEntries(
  git: Git,
  entries: readonly IndexEntry[],
  { message, verify }: { message: string; verify: boolean },
): Promise<string> {
  for (const [file, operation] of Object.entries(unfinished)) {
    if (!existsSync(join(git.gitDir, file))) continue;
    throw new InputError(`A ${operation} is under way. Finish or abort it, then commit the docs.`);
  }
  if (existsSync(join(git.gitDir, 'index.lock'))) {
    throw new InputError('Another git command holds the index. Let it finish, then try again.');
  }

  const edits = entries.map(({ path, file }) => ({ path, content: file?.bytes, mode: file?.mode }));
  const input = await indexInfo(git, edits);
  const update = ['update-index', '-z', '--index-info'];
  const head = (await resolveCommit(git, 'HEAD')) ?? git.emptyTree;
  const reason = await withIndex(git, head, async (indexed) => {
    await indexed.bytes(update, { input });
    return commitIndex(indexed, message, verify);
  });
  if (reason) throw new InputError(`git refused "${message.split('\n', 1)[0]}": ${reason}`);
  await git.bytes(update, { input });
  return git.text(['rev-parse', 'HEAD']);
}
