import { InputError } from '../errors.js';
import type { Git } from './git.js';
import { recordCommit, type Identity } from './record.js';

export type Sender = Identity & { date: string };

export interface Mail {
  message: string;
  sender: Sender;
  /** `PATCH`, or `PATCH 1/3`. */
  label: string;
}

/** The user, dated by `base` so that the same change gives the same bytes. */
export async function senderOf(git: Git, base: string | undefined): Promise<Sender> {
  const identity = await git.optional(['var', 'GIT_AUTHOR_IDENT']);
  const [, name, email] = /^(.*) <(.*)> \d+ /.exec(identity ?? '') ?? [];
  if (!name || !email) {
    throw new InputError('A mail needs an author. Set user.name and user.email with `git config`.');
  }
  const header = base && (await git.object(base))?.toString();
  const time = /^committer .* (\d+) [+-]\d+$/m.exec(header ?? '')?.[1] ?? '0';
  return { name, email, date: `@${time} +0000` };
}

/** For `git am`. It writes two commits, so give it a scratch repository. */
export async function mailBetween(
  git: Git,
  base: string,
  head: string,
  mail: Mail,
): Promise<Buffer> {
  const written = { message: mail.message, author: mail.sender };
  const parent = await recordCommit(git, { ...written, tree: `${base}^{tree}`, parents: [] });
  const commit = await recordCommit(git, { ...written, tree: `${head}^{tree}`, parents: [parent] });
  const diff = ['-M', '--binary', '--full-index', '--no-ext-diff', '--ignore-submodules=none'];
  const form = ['--stdout', '--zero-commit', '--no-signature', `--subject-prefix=${mail.label}`];
  // The summary of files is as wide as COLUMNS says.
  return git.bytes(['format-patch', ...diff, ...form, '-1', commit], {
    env: { COLUMNS: undefined },
  });
}
