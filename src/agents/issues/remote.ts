import pLimit from 'p-limit';
import type { Git } from '../../git/git.js';
import { GitError } from '../../git/process.js';
import { pushForward, remoteHeads, type RemoteHeads } from '../../git/push.js';
import type { Identity } from '../../git/record.js';
import { resolveCommit } from '../../git/refs.js';
import { fetchRefs, shallowBoundary } from '../../git/remote.js';
import type { GitHub } from '../../github/client.js';
import { InputError } from '../../errors.js';
import { branchPrefix } from './state.js';

/** The repository on GitHub, as git sees it. Credentials are asked for at each use. */
export class Remote {
  /** Two fetches into one shallow clone would fight over its lock, so they take turns. */
  readonly inTurn = pLimit(1);
  readonly #fetched = new Set<string>();
  #latest: RemoteHeads | undefined;

  constructor(
    readonly git: Git,
    private readonly github: GitHub,
    private readonly name: string,
  ) {}

  get author(): Identity {
    const name = this.github.login ?? 'github-actions[bot]';
    return { name, email: `${name}@users.noreply.${new URL(this.github.serverUrl).hostname}` };
  }

  /** The default branch and Sounding's own. */
  async heads(): Promise<RemoteHeads> {
    const heads = await this.#call((git) => remoteHeads(git, this.name, branchPrefix));
    if (heads) return (this.#latest = heads);
    throw new InputError(`${this.github.repository} has no default branch. Push a first commit.`);
  }

  /** As last seen, for a caller that has just caused them to be read. */
  async knownHeads(): Promise<RemoteHeads> {
    return this.#latest ?? this.heads();
  }

  /** Fetches the default branch and gives its tip. */
  async base(heads?: RemoteHeads): Promise<string> {
    const { defaultBranch: branch, tips } = heads ?? (await this.heads());
    const commit = tips.get(branch) ?? '';
    await this.fetch(branch, commit);
    return commit;
  }

  /** With `tipOnly`, a shallow clone is spared the branch's history. */
  fetch(branch: string, commit: string, tipOnly = false): Promise<void> {
    return this.inTurn(async () => {
      if (this.#fetched.has(commit)) return;
      if (!(await resolveCommit(this.git, commit))) {
        const depth = tipOnly && (await shallowBoundary(this.git)).length > 0 ? 1 : undefined;
        await this.#call((git) =>
          fetchRefs(git, { remote: this.name, refs: [commit], depth }).catch(() =>
            // Some servers refuse requests by commit id.
            fetchRefs(git, { remote: this.name, refs: [`refs/heads/${branch}`] }),
          ),
        );
      }
      this.#fetched.add(commit);
    });
  }

  /** Resolves to the refusal, if there is one. */
  push(commit: string, branch: string): Promise<string | undefined> {
    return this.#call((git) => pushForward(git, this.name, commit, branch));
  }

  /** A token can expire during hours of work, so a failure gets one more try with a new one. */
  async #call<Result>(use: (git: Git) => Promise<Result>): Promise<Result> {
    const attempt = async (): Promise<Result> =>
      use(this.git.withEnvironment(await this.github.gitEnv()));
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      await this.github.token(true);
      return attempt().catch(explain);
    }
  }
}

function explain(error: unknown): never {
  const denied = /Authentication failed|could not read Username|returned error: 40[13]/;
  if (!(error instanceof GitError) || !denied.test(error.outcome.stderr)) throw error;
  throw new InputError(
    'GitHub does not accept the token for git. It may have expired; it needs `contents: write`. The next run takes over unfinished issues when their lease ends.',
  );
}
