import type { Git } from './git.js';
import { treeOf } from './patches.js';
import { recordCommit, type NewCommit } from './record.js';
import { editTree } from './scratch-index.js';

export interface FileToCommit {
  path: string;
  content: string | Buffer;
  mode?: string;
}

export interface CommitRequest extends Pick<NewCommit, 'message' | 'author'> {
  parent: string;
  files: readonly FileToCommit[];
}

/** Makes a commit without a work tree, a ref or the repository's index. None if nothing differs. */
export async function commitFiles(git: Git, request: CommitRequest): Promise<string | undefined> {
  const { parent, files, message, author } = request;
  const tree = await editTree(git, parent, files);
  if (tree === (await treeOf(git, parent))) return undefined;
  return recordCommit(git, { tree, parents: [parent], message, author });
}
