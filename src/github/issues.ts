import * as z from 'zod';
import type { GitHub } from './client.js';
import { ignoring } from './errors.js';

export const account = z
  .object({ login: z.string() })
  .nullish()
  .transform((user) => user?.login ?? 'ghost');

const issueSchema = z.object({
  number: z.int(),
  title: z.string().default(''),
  body: z.string().nullish(),
  user: account,
  state: z.string().default('open'),
  state_reason: z.string().nullish(),
  labels: z.array(z.union([z.string(), z.object({ name: z.string() })])).default([]),
  created_at: z.string().default(''),
  updated_at: z.string().default(''),
  repository_url: z.string().optional(),
  pull_request: z.object({ merged_at: z.string().nullish() }).nullish(),
  sub_issues_summary: z.object({ total: z.int() }).nullish(),
  issue_dependencies_summary: z.object({ total_blocked_by: z.int().optional() }).nullish(),
});

export type Issue = ReturnType<typeof parseIssue>;

function parseIssue(github: GitHub, data: unknown) {
  const issue = issueSchema.parse(data);
  const home = /\/repos\/([\w.-]+\/[\w.-]+)$/.exec(issue.repository_url ?? '')?.[1];
  const done = issue.pull_request
    ? Boolean(issue.pull_request.merged_at)
    : (issue.state_reason ?? 'completed') === 'completed';
  const ending = done ? 'done' : 'dropped';
  return {
    number: issue.number,
    /** `owner/name`, only when it is not this repository. */
    elsewhere: home?.toLowerCase() === github.repository.toLowerCase() ? undefined : home,
    title: issue.title,
    body: issue.body ?? '',
    author: issue.user,
    /** `done` is closed as completed, or merged; `dropped` is closed in any other way. */
    state: issue.state === 'open' ? 'open' : ending,
    labels: issue.labels.map((label) => (typeof label === 'string' ? label : label.name)),
    createdAt: issue.created_at,
    updatedAt: issue.updated_at,
    isPull: Boolean(issue.pull_request),
    /** False when GitHub has said that there are none, which saves asking. */
    mayHaveSubIssues: issue.sub_issues_summary?.total !== 0,
    mayHaveBlockers: issue.issue_dependencies_summary?.total_blocked_by !== 0,
  } as const;
}

export async function listIssues(
  github: GitHub,
  filter: { labels?: string; creator?: string; state: 'open' | 'all' },
): Promise<Issue[]> {
  const request = { ...github.repo, ...filter, per_page: 100 };
  const all = await github.paginate(github.rest.issues.listForRepo, request);
  return all.map((issue) => parseIssue(github, issue)).filter((issue) => !issue.isPull);
}

/** `undefined` when it was deleted, never existed or cannot be seen. */
export async function readIssue(
  github: GitHub,
  number: number,
  repository = github.repository,
): Promise<Issue | undefined> {
  const [owner = '', repo = ''] = repository.split('/');
  const unseen = repository === github.repository ? [404, 410] : [403, 404, 410];
  const answer = await github.rest.issues
    .get({ owner, repo, issue_number: number })
    .catch(ignoring(...unseen));
  return answer && parseIssue(github, answer.data);
}

/** `undefined` where this GitHub does not have the feature. */
export async function relatedIssues(
  github: GitHub,
  number: number,
  relation: 'sub_issues' | 'dependencies/blocked_by',
): Promise<Issue[] | undefined> {
  const all = await listOfIssue(github, number, relation);
  return all?.map((issue) => parseIssue(github, issue));
}

/** Every page of a list that belongs to an issue; `undefined` where GitHub has no such list. */
export function listOfIssue(
  github: GitHub,
  number: number,
  list: string,
): Promise<unknown[] | undefined> {
  return github
    .paginate(`GET /repos/{owner}/{repo}/issues/{number}/${list}`, {
      ...github.repo,
      number,
      per_page: 100,
    })
    .catch(ignoring(404, 405, 410, 501));
}

export function createIssue(
  github: GitHub,
  issue: { title: string; body: string },
  find: () => Promise<number | undefined>,
): Promise<number> {
  return github.createOnce(
    async () => (await github.rest.issues.create({ ...github.repo, ...issue })).data.number,
    find,
  );
}

export async function setIssueBody(github: GitHub, number: number, body: string): Promise<void> {
  await github.rest.issues.update({ ...github.repo, issue_number: number, body });
}
