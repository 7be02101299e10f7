import { InputError, messageOf } from '../errors.js';
import type { GitHub } from './client.js';
import { ignoring, isDenied, statusOf } from './errors.js';

export interface Proposal {
  branch: string;
  /** The commit that was pushed to it. */
  commit: string;
  base: string;
  title: string;
  body: string;
  draft: boolean;
}

export type PullFate = 'open' | 'merged' | 'closed';

export async function pullFate(github: GitHub, number: number): Promise<PullFate> {
  const answer = await github.rest.pulls
    .get({ ...github.repo, pull_number: number })
    .catch(ignoring(404, 410));
  if (answer?.data.state === 'open') return 'open';
  return answer?.data.merged || answer?.data.merged_at ? 'merged' : 'closed';
}

/** A closed pull request counts only if it is of this commit: branch names are used again. */
export async function findProposal(
  github: GitHub,
  { branch, commit }: Pick<Proposal, 'branch' | 'commit'>,
): Promise<number | undefined> {
  const head = `${github.repo.owner}:${branch}`;
  const { data } = await github.rest.pulls.list({ ...github.repo, head, state: 'all' });
  return data
    .filter((pull) => pull.head.ref === branch)
    .find((pull) => pull.state === 'open' || pull.head.sha === commit)?.number;
}

/** Opens the pull request, or finds the one that another run opened. A refusal names its cure. */
export async function propose(github: GitHub, proposal: Proposal): Promise<number> {
  const { branch: head, base, title, body, draft } = proposal;
  try {
    return await github.createOnce(
      async () => {
        const request = { ...github.repo, head, base, title, body, draft };
        return (await github.rest.pulls.create(request)).data.number;
      },
      () => findProposal(github, proposal),
    );
  } catch (error) {
    if (statusOf(error) !== 422 && !isDenied(error)) throw error;
    const existing = await findProposal(github, proposal).catch(ignoring(403));
    if (existing !== undefined) return existing;
    // Some plans have no drafts.
    if (draft && /draft/i.test(messageOf(error))) {
      return propose(github, { ...proposal, draft: false });
    }
    throw new InputError(`GitHub refused to open the pull request. ${cureFor(error)}`);
  }
}

function cureFor(error: unknown): string {
  if (/not permitted to create/i.test(messageOf(error))) {
    return 'Turn on "Allow GitHub Actions to create and approve pull requests" under Settings > Actions > General > Workflow permissions.';
  }
  if (isDenied(error)) return 'Give the token `pull-requests: write`.';
  return `It said: ${messageOf(error).split(' - ', 1)[0]}`;
}
