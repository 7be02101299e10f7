import type { Change } from '../../change/change.js';
import { Audit } from '../../docs-gate/audit.js';
import { planCommits, type PlannedCommit } from '../../docs-gate/commits/plan.js';
import { isMarkdown, isSiteSetting } from '../../docs-gate/page-paths.js';
import type { Finding } from '../../docs-gate/schema.js';
import { InputError } from '../../errors.js';
import { commitEntries, type IndexEntry } from '../../git/commit-entries.js';
import type { Git } from '../../git/git.js';
import type { Contract } from '../../facts/contract-schema.js';
import { isWithin } from '../../text/paths.js';
import { count } from '../../text/phrases.js';
import type { OpenChange } from '../change/open-change.js';

export interface DocsCommitPlan {
  commits: PlannedCommit[];
  /** Errors that the files to be committed still have. */
  errors: Finding[];
  /** Changed files that stay as they are. */
  untouched: string[];
}

export interface DocsCommitRequest {
  /** Files and folders, from the root. With none, every changed page. */
  named: readonly string[];
  contracts: Contract[];
  /** How the build check ended, if it ran. */
  build?: string;
}

export async function planDocsCommits(
  opened: OpenChange,
  { named, contracts, build }: DocsCommitRequest,
): Promise<DocsCommitPlan> {
  const { change } = opened;
  const changed = change.files.flatMap(({ path, oldPath }) => (oldPath ? [oldPath, path] : [path]));
  const paths = choosePaths(change, changed, named);
  const audit = await Audit.open({ ...opened, contracts });
  const { findings } = await audit.run();
  const errors = findings.filter(
    ({ severity, path }) => severity === 'error' && paths.includes(path),
  );
  const review = `Checked for links, syntax and conventions: ${count(errors.length, 'error')}.\n${build ?? 'The site was not built.'}`;
  return {
    commits: await planCommits(audit, paths, review),
    errors,
    untouched: changed.filter((path) => !paths.includes(path)),
  };
}

function choosePaths(change: Change, changed: string[], named: readonly string[]): string[] {
  if (named.length === 0) {
    return changed.filter((path) => isMarkdown(path) && change.kindOf(path) === 'docs');
  }
  const docs = changed.filter(
    (path) => isMarkdown(path) || isSiteSetting(path) || /^(docs|asset)$/.test(change.kindOf(path)),
  );
  for (const name of named) {
    if (docs.some((path) => isWithin(path, name))) continue;
    throw new InputError(
      changed.includes(name)
        ? `${name} is not a page, an image or a navigation file. Commit it with git.`
        : `${name || '.'} has no uncommitted docs changes. Check the path with \`git status\`.`,
    );
  }
  return docs.filter((path) => named.some((name) => isWithin(path, name)));
}

/** `git` is the repository itself: the change's own handle writes to a scratch folder. */
export async function makeDocsCommit(
  git: Git,
  opened: OpenChange,
  { subject, body, steps }: PlannedCommit,
  verify: boolean,
): Promise<string> {
  const entries: IndexEntry[] = [];
  for (const { path, partial } of steps) {
    const entry = opened.change.head.files.get(path);
    const bytes = partial ?? (entry && (await opened.git.object(entry.id)));
    if (entry && !bytes) throw new InputError(`${path} is not a file. Commit it with git.`);
    entries.push({ path, file: entry && bytes && { mode: entry.mode, bytes } });
  }
  return commitEntries(git, entries, { message: `${subject}\n\n${body}\n`, verify });
}
