import { InputError } from '../errors.js';
import type { Git } from './git.js';

export interface Sender {
  name: string;
  email: string;
  date: string;
}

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
  const { name, email, date } = mail.sender;
  const env = {
    GIT_AUTHOR_NAME: name,
    GIT_AUTHOR_EMAIL: email,
    GIT_AUTHOR_DATE: date,
    GIT_COMMITTER_NAME: name,
    GIT_COMMITTER_EMAIL: email,
    GIT_COMMITTER_DATE: date,
  };
  const call = { env, input: mail.message };
  const parent = await git.text(['commit-tree', `${base}^{tree}`], call);
  const commit = await git.text(['commit-tree', '-p', parent, `${head}^{tree}`], call);
  const diff = ['-M', '--binary', '--full-index', '--no-ext-diff', '--ignore-submodules=none'];
  const form = ['--stdout', '--zero-commit', '--no-signature', `--subject-prefix=${mail.label}`];
  // The summary of files is as wide as COLUMNS says.
  return git.bytes(['format-patch', ...diff, ...form, '-1', commit], {
    env: { COLUMNS: undefined },
  });
}
