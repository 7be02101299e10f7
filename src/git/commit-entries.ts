import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import { createScratch, removeScratch } from '../system/scratch.js';
import type { Git } from './git.js';
import { resolveCommit } from './refs.js';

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

  let input = '';
  for (const { path, file } of entries) {
    const blob = file && (await git.text(['hash-object', '-w', '--stdin'], { input: file.bytes }));
    input += `${file?.mode ?? '0'} ${blob ?? git.emptyTree.replace(/./g, '0')}\t${path}\0`;
  }
  const folder = await createScratch('sounding-index-');
  try {
    const env = { GIT_INDEX_FILE: join(folder, 'index') };
    await git.bytes(['read-tree', (await resolveCommit(git, 'HEAD')) ?? '--empty'], { env });
    await git.bytes(['update-index', '-z', '--index-info'], { env, input });
    const flags = [
      '--quiet',
      '--cleanup=whitespace',
      '--file=-',
      ...(verify ? [] : ['--no-verify']),
    ];
    // Hooks run their own git commands, and expect patterns to work in them.
    const call = { env: { ...env, GIT_LITERAL_PATHSPECS: undefined }, input: message };
    const outcome = await git.attempt(['commit', ...flags], call);
    if (outcome.code !== 0) {
      const reason = `${outcome.stderr}${outcome.stdout.toString()}`.trim() || 'a hook failed';
      throw new InputError(`git refused "${message.split('\n', 1)[0]}": ${reason}`);
    }
  } finally {
    await removeScratch(folder);
  }
  await git.bytes(['update-index', '-z', '--index-info'], { input });
  return git.text(['rev-parse', 'HEAD']);
}
