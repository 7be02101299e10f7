import type { Change } from '../../change/change.js';
import { readChange } from '../../change/read-change.js';
import { resolveTarget, type TargetRequest } from '../../change/target.js';
import type { Settings } from '../../config/settings.js';
import { withGit, type Git } from '../../git/git.js';
import type { Environment } from '../../system/environment.js';

export interface ChangeRequest extends TargetRequest {
  /** Any folder of the repository. */
  repo: string;
  /** Extra environment for git, such as credentials for a fetch. */
  gitEnv?: Environment;
}

export interface OpenChange {
  git: Git;
  change: Change;
  settings: Settings;
}

/** The change's snapshots can be read only until `use` returns. */
export function withChange<Result>(
  request: ChangeRequest,
  use: (opened: OpenChange) => Promise<Result>,
): Promise<Result> {
  return withGit(
    request.repo,
    async (git) => {
      request.progress?.('Reading the change');
      const comparison = await resolveTarget(git, request);
      return use({ git: comparison.git, ...(await readChange(comparison)) });
    },
    request.gitEnv,
  );
}
