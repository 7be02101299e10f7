import * as z from 'zod';
import type { GitHub } from './client.js';
import { ignoring } from './errors.js';
import { account, listOfIssue } from './issues.js';

export interface Act {
  by: string;
  /** In ISO form. */
  at: string;
}

export interface IssueEvent extends Act {
  id: string;
  /** `labeled`, `unlabeled`, `renamed`, `closed` and so on. */
  kind: string;
  label?: string;
}

export interface IssueComment extends Act {
  id: string;
  body: string;
  edited: boolean;
}

const eventSchema = z.object({
  id: z.unknown().optional(),
  event: z.string().default(''),
  actor: account,
  created_at: z.string().default(''),
  label: z.object({ name: z.string() }).nullish(),
});

/** Oldest first; `undefined` where GitHub does not say. */
export async function readEvents(
  github: GitHub,
  number: number,
): Promise<IssueEvent[] | undefined> {
  const all =
    (await listOfIssue(github, number, 'events')) ??
    (await listOfIssue(github, number, 'timeline'));
  return all
    ?.map((data) => eventSchema.parse(data))
    .map(({ id, event, actor, created_at: at, label }) => ({
      id: typeof id === 'number' ? String(id) : at,
      kind: event,
      by: actor,
      at,
      label: label?.name,
    }));
}

const commentSchema = z.object({
  id: z.number(),
  user: account,
  body: z.string().nullish(),
  created_at: z.string().default(''),
  updated_at: z.string().default(''),
});

export async function readComments(github: GitHub, number: number): Promise<IssueComment[]> {
  const all = (await listOfIssue(github, number, 'comments')) ?? [];
  return all
    .map((data) => commentSchema.parse(data))
    .map(({ id, user, body, created_at: at, updated_at }) => ({
      id: String(id),
      by: user,
      at,
      body: body ?? '',
      edited: updated_at !== at,
    }));
}

const editsQuery = `query IssueEdits($owner: String!, $repo: String!, $number: Int!) {
  viewer { login }
  repository(owner: $owner, name: $repo) {
    issue(number: $number) {
      createdAt
      lastEditedAt
      editor { login }
      userContentEdits(first: 100) { totalCount nodes { editedAt editor { login } } }
    }
  }
}`;

const editsSchema = z.object({
  viewer: z.object({ login: z.string() }).nullish(),
  repository: z.object({
    issue: z.object({
      createdAt: z.string().optional(),
      lastEditedAt: z.string().nullable(),
      editor: account,
      userContentEdits: z
        .object({
          totalCount: z.int().default(0),
          nodes: z.array(z.object({ editedAt: z.string(), editor: account })),
        })
        .nullish(),
    }),
  }),
});

/** Who edited the body, and when. Only GraphQL knows, so `undefined` where it does not answer in full. */
export async function readEdits(github: GitHub, number: number): Promise<Act[] | undefined> {
  const answer = await github
    .graphql(editsQuery, { ...github.repo, number })
    .catch(ignoring(400, 401, 403, 404, 405, 410, 501));
  const { data } = editsSchema.safeParse(answer);
  if (!data) return undefined;
  github.login ??= data.viewer?.login;
  const { createdAt, lastEditedAt, editor, userContentEdits: history } = data.repository.issue;
  if (lastEditedAt === null) return [];
  if (!history || history.totalCount > history.nodes.length) return undefined;
  // The history's oldest entry is the text as it was first posted.
  const edits = history.nodes.filter(({ editedAt }) => editedAt !== createdAt);
  return [
    { by: editor, at: lastEditedAt },
    ...edits.map((edit) => ({ by: edit.editor, at: edit.editedAt })),
  ];
}
