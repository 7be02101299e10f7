import {
  proposeMessage,
  type CommitMessage,
  type MessageRequest,
} from '../../git-tools/commit/message.js';
import { readPrecedents } from '../../git-tools/commit/precedents.js';
import { InputError } from '../../errors.js';
import { unstagedSize } from '../../git/staging.js';
import type { Report } from '../../report/schema.js';
import { count, list } from '../../text/phrases.js';
import type { OpenChange } from '../change/open-change.js';

export async function ensureStaged({ git, change }: OpenChange): Promise<void> {
  if (change.files.length > 0) return;
  if (change.ownDocuments.length > 0) {
    throw new InputError(
      "Only Sounding's own documents are staged. Commit them with `git commit`.",
    );
  }
  const { files } = await unstagedSize(git);
  const waiting = files > 0 ? ` (${count(files, 'file has', 'files have')} unstaged edits)` : '';
  throw new InputError(`No staged changes${waiting}. Stage files first with \`git add\`.`);
}

export async function proposeCommit(
  { git, change, settings }: OpenChange,
  report: Report,
  given: MessageRequest['given'] = {},
): Promise<CommitMessage> {
  const { types, scopes } = settings.git;
  if (given.type !== undefined && !types.includes(given.type)) {
    throw new InputError(
      `"${given.type}" is not a commit type. Use ${list(types, Infinity, 'or')}.`,
    );
  }
  if (given.scope && scopes.length > 0 && !scopes.includes(given.scope)) {
    throw new InputError(`"${given.scope}" is not in git.scopes. Use ${list(scopes, 20, 'or')}.`);
  }
  if (given.scope && !/^[^()\p{C}]{1,40}$/u.test(given.scope)) {
    throw new InputError('A scope is one line of at most 40 characters, with no brackets.');
  }
  const precedents = await readPrecedents(git, change.baseCommit);
  const { files } = change;
  return proposeMessage({ files, facts: report, precedents, settings: settings.git, given });
}
