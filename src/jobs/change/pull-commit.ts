import { InputError } from '../../errors.js';
import { commitFiles, type FileToCommit } from '../../git/branch-commit.js';
import { advanceBranch } from '../../git/push.js';
import type { Snapshot } from '../../git/snapshot.js';
import { ancestorsOf } from '../../text/paths.js';
import type { Job } from '../job.js';
import { remoteAccess, type AnalysedPull } from './open-pull.js';

/**
 * Adds one commit to a pull request's branch and gives its id, or nothing when the branch already
 * has those contents. A dry run makes the commit and does not push it.
 */
export async function commitToPull(
  job: Job,
  { pull, opened }: Pick<AnalysedPull, 'pull' | 'opened'>,
  { files, message }: { files: readonly FileToCommit[]; message: string },
): Promise<string | undefined> {
  const { github } = job;
  if (!pull.open) throw new InputError('This pull request is closed. Reopen it first.');
  if (pull.fromFork) {
    throw new InputError(
      "Sounding cannot push to a fork's branch. Run the `sounding` command on that branch instead.",
    );
  }
  for (const { path } of files) checkWritable(opened.change.head, path);

  const name = github.login ?? 'github-actions[bot]';
  const author = { name, email: `${name}@users.noreply.${new URL(github.serverUrl).hostname}` };
  const from = pull.headCommit;
  const commit = await commitFiles(opened.git, { parent: from, files, message, author });
  if (!commit) return undefined;
  if (github.dryRun) {
    github.withheld.push(`git push ${pull.headBranch}`);
    return commit;
  }

  const { remote, gitEnv } = await remoteAccess(job);
  const git = opened.git.withEnvironment(gitEnv);
  const result = await advanceBranch(git, { remote, branch: pull.headBranch, from, to: commit });
  if (result === 'pushed') return commit;
  if (result === 'moved') {
    throw new InputError('The branch moved in the meantime, so nothing was committed. Ask again.');
  }
  throw new InputError(
    `GitHub refused the push (${result.refused}). It needs \`contents: write\`, and a branch whose rules allow it.`,
  );
}

/** Git would silently replace a link, file or submodule that is in the way. */
function checkWritable(head: Snapshot, path: string): void {
  const isFolder = !head.has(path) && [...head.files.keys()].some((p) => p.startsWith(`${path}/`));
  const isLink = head.has(path) && head.files.get(path)?.type !== 'file';
  const obstacle = isFolder || isLink ? path : ancestorsOf(path).find((folder) => head.has(folder));
  if (obstacle) {
    throw new InputError(`\`${path}\` cannot be written: \`${obstacle}\` is in the way. Move it.`);
  }
}
