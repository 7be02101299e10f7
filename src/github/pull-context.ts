import * as z from 'zod';
import { groupBy } from '../collections.js';
import type { PullContext } from '../report/intent-schema.js';
import { withoutComments } from '../text/markdown-comments.js';
import type { GitHub } from './client.js';
import { statusOf } from './errors.js';
import { account } from './issues.js';
import type { Pull } from './pulls.js';
import { isSuggestion, listReviewComments } from './suggestions.js';

export interface PullIntent {
  context: PullContext;
  /** What GitHub would not tell, worded for the report's `skipped`. */
  gaps: string[];
}

type Links = Pick<PullContext, 'issues' | 'threads'> & Pick<PullIntent, 'gaps'>;

const most = { issues: 10, issuesByRest: 2, threads: 100, comments: 30 };

/** A node that the token may not see is null. */
function nodes<Node extends z.ZodType>(node: Node) {
  const seen = z.array(node.nullable()).transform((all) => all.filter((one) => one !== null));
  return z.object({ totalCount: z.int().optional(), nodes: seen });
}

const issueSchema = z.object({ number: z.int(), title: z.string() });
const commentSchema = z.object({ author: account, body: z.string() });
const answerSchema = z.object({
  viewer: z.object({ login: z.string() }).nullish(),
  repository: z.looseObject({
    pullRequest: z.object({
      closingIssuesReferences: nodes(
        issueSchema.extend({ repository: z.object({ nameWithOwner: z.string() }) }),
      ).nullish(),
      reviewThreads: nodes(
        z.object({ path: z.string(), isResolved: z.boolean(), comments: nodes(commentSchema) }),
      ),
    }),
  }),
});

/** One GraphQL request where there is GraphQL; otherwise as much as REST knows. */
export async function readPullIntent(github: GitHub, pull: Pull): Promise<PullIntent> {
  const named = namedIssues(pull);
  const { gaps, ...links } =
    (await askGraphql(github, pull, named)) ?? (await askRest(github, pull, named));
  const { number, url, title, body, author } = pull;
  const threads = links.threads.filter(
    ({ comments }) => comments.length > 1 || !isSuggestion(comments[0]?.body ?? ''),
  );
  const { repository } = github;
  return { context: { number, repository, url, title, body, author, ...links, threads }, gaps };
}

/** Issue numbers, and whether a closing keyword precedes them. Those that close come first. */
function namedIssues(pull: Pull): Map<number, boolean> {
  // Templates leave "Fixes #123" behind in comments, and code is full of colours.
  const body = withoutComments(pull.body).replace(/```[^]*?(```|$)|`[^`\n]*`/g, ' ');
  const closing = body.matchAll(/\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?):? +#(\d{1,9})\b/gi);
  const named = new Map([...closing].map(([, number]) => [Number(number), true]));
  for (const [, number] of `${pull.title} ${body}`.matchAll(/(?<![\w&/])#(\d{1,9})\b/g)) {
    if (!named.has(Number(number))) named.set(Number(number), false);
  }
  named.delete(pull.number);
  return new Map([...named].slice(0, most.issues));
}

function queryFor(named: Iterable<number>): string {
  const issues = [...named].map(
    (number) =>
      `issue${number}: issueOrPullRequest(number: ${number}) { ... on Issue { number title } }`,
  );
  return `query PullContext($owner: String!, $repo: String!, $number: Int!) {
    viewer { login }
    repository(owner: $owner, name: $repo) {
      ${issues.join('\n')}
      pullRequest(number: $number) {
        closingIssuesReferences(first: ${most.issues}) {
          nodes { number title repository { nameWithOwner } }
        }
        reviewThreads(first: ${most.threads}) {
          totalCount
          nodes {
            path
            isResolved
            comments(first: ${most.comments}) { nodes { author { login } body } }
          }
        }
      }
    }
  }`;
}

async function askGraphql(
  github: GitHub,
  pull: Pull,
  named: Map<number, boolean>,
): Promise<Links | undefined> {
  const variables = { ...github.repo, number: pull.number };
  const data = await github.graphql(queryFor(named.keys()), variables).catch(unanswered);
  const answer = answerSchema.safeParse(data).data;
  if (!answer) return undefined;
  github.login ??= answer.viewer?.login;

  const { closingIssuesReferences, reviewThreads } = answer.repository.pullRequest;
  const issues = new Map<number, PullContext['issues'][number]>();
  for (const [number, closes] of named) {
    const issue = issueSchema.safeParse(answer.repository[`issue${number}`]).data;
    if (issue) issues.set(number, { ...issue, closes });
  }
  for (const issue of closingIssuesReferences?.nodes ?? []) {
    // Another repository's issue may be private, and its number would link to the wrong one here.
    if (issue.repository.nameWithOwner.toLowerCase() !== github.repository.toLowerCase()) continue;
    issues.set(issue.number, { number: issue.number, title: issue.title, closes: true });
  }

  const threads = reviewThreads.nodes.map(({ path, isResolved, comments }) => ({
    path,
    resolved: isResolved,
    comments: comments.nodes,
  }));
  const cut = (reviewThreads.totalCount ?? 0) > most.threads;
  const gaps = cut ? [`Only the first ${most.threads} review threads were read.`] : [];
  return { issues: [...issues.values()], threads, gaps };
}

async function askRest(github: GitHub, pull: Pull, named: Map<number, boolean>): Promise<Links> {
  const issues: Links['issues'] = [];
  for (const [number, closes] of [...named].slice(0, most.issuesByRest)) {
    const answer = await github.rest.issues
      .get({ ...github.repo, issue_number: number })
      .catch(unanswered);
    if (answer && !answer.data.pull_request) {
      issues.push({ number, title: answer.data.title, closes });
    }
  }

  const comments = await listReviewComments(github, pull).catch(unanswered);
  if (!comments) {
    const gaps = pull.reviewComments ? ['The review threads could not be read.'] : [];
    return { issues, threads: [], gaps };
  }
  const threads = [...groupBy(comments, ({ thread }) => thread).values()].map((thread) => ({
    path: thread[0]?.path,
    resolved: false,
    comments: thread.map(({ author, body }) => ({ author, body })),
  }));
  const gaps = comments.every(({ body }) => isSuggestion(body))
    ? []
    : ["GitHub's GraphQL API did not answer, so resolved review threads are shown as open."];
  return { issues, threads, gaps };
}

/** A report is worth making without its context, but not with a token that nothing accepts. */
function unanswered(error: unknown): undefined {
  if (statusOf(error) === undefined || statusOf(error) === 401) throw error;
  return undefined;
}
