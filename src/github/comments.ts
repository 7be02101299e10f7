import { compareText } from '../collections.js';
import type { GitHub } from './client.js';
import { ignoring } from './errors.js';
import { githubLimits } from './limits.js';

/** The comment that Sounding keeps on an issue or pull request about one topic. */
export interface CommentRequest {
  number: number;
  /** Tells this comment from Sounding's others on the same thread: `report`, `reply-81`. */
  topic: string;
  /** At most `longestBody` characters. */
  body: string;
  /** When the facts behind the body were read, in ISO form. Older facts never replace newer. */
  asOf?: string;
  /** The commit that the body describes. */
  commit?: string;
}

export interface OwnComment {
  id: number;
  url: string;
  author: string;
  /** With its marker. */
  text: string;
  asOf: string;
}

export interface CommentOutcome {
  id: number;
  url: string;
  outcome: 'created' | 'updated' | 'unchanged' | 'superseded';
}

/** Leaves room for the marker. */
export const longestBody = githubLimits.commentCharacters - 256;

const workflowLogin = 'github-actions[bot]';
const marker = /^<!-- sounding:([\w-]+) v1(?: commit=(\w+))?(?: as-of=(\S+))? -->\r?\n/;

/** Oldest first. Anybody can type the marker, so the author must match as well. */
export async function findOwnComments(
  github: GitHub,
  number: number,
  topic: string,
): Promise<OwnComment[]> {
  const all = await github.paginate(github.rest.issues.listComments, {
    ...github.repo,
    issue_number: number,
    per_page: 100,
  });
  const marked = all.flatMap(({ id, html_url: url, body: text = '', user }) => {
    const [, about, , asOf = ''] = marker.exec(text) ?? [];
    return about === topic && user ? [{ id, url, author: user.login, text, asOf }] : [];
  });
  return onlyOwn(github, marked);
}

/** Of the things that claim to be ours, those that our account wrote. */
export async function onlyOwn<Item extends { author: string }>(github: GitHub, marked: Item[]) {
  const claimants = marked.map(({ author }) => author);
  const login = await ownLogin(github, claimants);
  return marked.filter(({ author }) => author === login);
}

/** Which account we write as, given the authors of what claims to be ours. */
export async function ownLogin(github: GitHub, claimants: readonly string[]): Promise<string> {
  if (github.login === undefined && claimants.some((login) => !login.endsWith('[bot]'))) {
    // Only a person's token can answer this.
    const user = await github.rest.users.getAuthenticated().catch(ignoring(401, 403, 404));
    github.login = user?.data.login;
  }
  // GraphQL can name an App without the suffix that REST gives it.
  if (github.login && claimants.includes(`${github.login}[bot]`)) github.login += '[bot]';
  return github.login ?? workflowLogin;
}

/** Leaves exactly one comment on the topic. Pass `known` to save listing them again. */
export async function ensureComment(
  github: GitHub,
  request: CommentRequest,
  known?: OwnComment[],
): Promise<CommentOutcome> {
  const existing = known ?? (await findOwnComments(github, request.number, request.topic));
  const settled = await settle(github, existing, request);
  if (settled) return settled;

  const created = await github.createOnce<{ id: number; url: string }>(
    async () => {
      const { data } = await github.rest.issues.createComment({
        ...github.repo,
        issue_number: request.number,
        body: textOf(request),
      });
      github.login = data.user?.login ?? github.login;
      return { id: data.id, url: data.html_url };
    },
    async () => (await findOwnComments(github, request.number, request.topic))[0],
  );
  if (github.dryRun) return { ...created, outcome: 'created' };

  // Another run may have found no comment at the same moment.
  const now = await findOwnComments(github, request.number, request.topic);
  const healed = await settle(github, now, request);
  if (healed && (healed.id !== created.id || healed.outcome === 'superseded')) return healed;
  return { id: created.id, url: created.url, outcome: 'created' };
}

export async function react(
  github: GitHub,
  commentId: number,
  content: 'eyes' | 'rocket' | 'confused' | '+1' | '-1',
): Promise<void> {
  await github.rest.reactions.createForIssueComment({
    ...github.repo,
    comment_id: commentId,
    content,
  });
}

/** Every run keeps the oldest comment and gives it the newest text, so racing runs agree. */
async function settle(
  github: GitHub,
  comments: readonly OwnComment[],
  request: CommentRequest,
): Promise<CommentOutcome | undefined> {
  const [kept, ...extra] = comments;
  if (!kept) return undefined;
  const newest = comments.reduce((a, b) => (compareText(b.asOf, a.asOf) > 0 ? b : a));
  const superseded = request.asOf !== undefined && newest.asOf > request.asOf;
  const text = superseded ? newest.text : textOf(request);

  const changed = withoutTime(kept.text) !== withoutTime(text);
  if (changed) {
    const updated = await github.rest.issues
      .updateComment({ ...github.repo, comment_id: kept.id, body: text })
      .catch(ignoring(404));
    if (!updated) return settle(github, extra, request);
  }
  for (const { id } of extra) {
    await github.rest.issues.deleteComment({ ...github.repo, comment_id: id }).catch(ignoring(404));
  }
  const outcome = changed ? 'updated' : 'unchanged';
  return { id: kept.id, url: kept.url, outcome: superseded ? 'superseded' : outcome };
}

function textOf({ topic, commit, asOf, body }: CommentRequest): string {
  const fields = [`sounding:${topic}`, 'v1', commit && `commit=${commit}`, asOf && `as-of=${asOf}`];
  return `<!-- ${fields.filter(Boolean).join(' ')} -->\n${body}`;
}

function withoutTime(text: string): string {
  return text.replace(marker, '$1 $2\n').trimEnd();
}
