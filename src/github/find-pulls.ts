import type { GitHub } from './client.js';

/** Check events name no pull request that comes from a fork, so the open ones are searched. */
export async function openPullsAt(github: GitHub, headCommit: string): Promise<number[]> {
  const pulls = await github.paginate(github.rest.pulls.list, {
    ...github.repo,
    state: 'open',
    per_page: 100,
  });
  return pulls.filter((pull) => pull.head.sha === headCommit).map((pull) => pull.number);
}
