import * as z from 'zod';
import type { PullTarget } from '../change/target.js';
import { InputError } from '../errors.js';
import type { GitHub } from './client.js';
import { isDenied } from './errors.js';
import { account } from './issues.js';

export const commitId = z.string().regex(/^[0-9a-f]{40,64}$/);

const pullSchema = z.object({
  number: z.int(),
  html_url: z.string().optional(),
  title: z.string().default(''),
  body: z.string().nullish(),
  user: account,
  state: z.string().default('open'),
  draft: z.boolean().default(false),
  updated_at: z.string().optional(),
  review_comments: z.int().optional(),
  labels: z.array(z.object({ name: z.string() })).default([]),
  base: z.object({ ref: z.string(), sha: commitId }),
  head: z.object({
    ref: z.string(),
    sha: commitId,
    // Null once a fork has been deleted.
    repo: z.object({ full_name: z.string().optional() }).nullish(),
  }),
});

export type Pull = ReturnType<typeof parsePull>;

/** From a REST answer or an event's `pull_request`. */
export function parsePull(github: GitHub, data: unknown) {
  const { number, base, head, ...pull } = pullSchema.parse(data);
  const source = head.repo === null ? '' : (head.repo?.full_name ?? github.repository);
  return {
    number,
    url: pull.html_url ?? `${github.serverUrl}/${github.repository}/pull/${number}`,
    title: pull.title,
    body: pull.body ?? '',
    author: pull.user,
    open: pull.state === 'open',
    draft: pull.draft,
    updatedAt: pull.updated_at,
    /** How many comments its diff has, where GitHub said. */
    reviewComments: pull.review_comments,
    labels: pull.labels.map((label) => label.name),
    baseBranch: base.ref,
    /** May lag behind the base branch's tip. */
    baseCommit: base.sha,
    headBranch: head.ref,
    headCommit: head.sha,
    /** `owner/name`; empty once a fork has been deleted. */
    headRepository: source,
    fromFork: source.toLowerCase() !== github.repository.toLowerCase(),
  };
}

export async function readPull(github: GitHub, number: number): Promise<Pull> {
  const { data } = await github.rest.pulls.get({ ...github.repo, pull_number: number });
  return parsePull(github, data);
}

export async function writePullBody(github: GitHub, number: number, body: string): Promise<void> {
  try {
    await github.rest.pulls.update({ ...github.repo, pull_number: number, body });
  } catch (error) {
    if (!isDenied(error)) throw error;
    throw new InputError('GitHub refused the edit. Give the token `pull-requests: write`.');
  }
}

/** A closed pull request is compared with its base as it was: the branch may contain it by now. */
export function targetOf(pull: Pull): PullTarget {
  const { number, headCommit, baseBranch } = pull;
  return { number, headCommit, baseBranch, baseCommit: pull.open ? undefined : pull.baseCommit };
}

/** Check events name no pull request that comes from a fork, so the open ones are searched. */
export async function openPullsAt(github: GitHub, headCommit: string): Promise<number[]> {
  const pulls = await github.paginate(github.rest.pulls.list, {
    ...github.repo,
    state: 'open',
    per_page: 100,
  });
  return pulls.filter((pull) => pull.head.sha === headCommit).map((pull) => pull.number);
}
