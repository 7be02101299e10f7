import { createHash } from 'node:crypto';
import type { GitHub } from './client.js';
import { onlyOwn } from './comments.js';
import type { Pull } from './pulls.js';

export interface Suggestion {
  path: string;
  /** A line of the diff's new side. */
  line: number;
  /** What the line is now. With the replacement, it identifies the suggestion when lines shift. */
  original: string;
  /** Empty to delete the line. */
  replacement: string;
  /** Markdown. */
  reason: string;
}

const marker = /^<!-- sounding:suggestion v1 (\w+) -->/;

export function isSuggestion(body: string): boolean {
  return marker.test(body);
}

export async function listReviewComments(github: GitHub, pull: Pull) {
  if (pull.reviewComments === 0) return [];
  const comments = await github.paginate(github.rest.pulls.listReviewComments, {
    ...github.repo,
    pull_number: pull.number,
    per_page: 100,
  });
  return comments.map(({ id, in_reply_to_id, path, user, body }) => ({
    /** The id of the thread's first comment. */
    thread: in_reply_to_id ?? id,
    path,
    author: user?.login ?? 'ghost',
    body,
  }));
}

/** Posts, as one review, those never posted before: a dismissed suggestion stays dismissed. */
export async function ensureSuggestions(
  github: GitHub,
  pull: Pull,
  suggestions: readonly Suggestion[],
): Promise<void> {
  if (suggestions.length === 0) return;
  const fresh = await unposted(github, pull, suggestions);
  if (fresh.length === 0) return;
  await github.createOnce<unknown>(
    () =>
      github.rest.pulls.createReview({
        ...github.repo,
        pull_number: pull.number,
        commit_id: pull.headCommit,
        event: 'COMMENT',
        body: 'Docs fixes that need no judgment. `/sounding docs fix` commits them all.',
        comments: fresh.map((suggestion) => ({
          path: suggestion.path,
          line: suggestion.line,
          side: 'RIGHT',
          body: bodyOf(suggestion),
        })),
      }),
    async () => {
      // The count of comments is from before the write.
      const missing = await unposted(github, { ...pull, reviewComments: undefined }, fresh);
      return missing.length === 0 ? true : undefined;
    },
  );
}

async function unposted(
  github: GitHub,
  pull: Pull,
  suggestions: readonly Suggestion[],
): Promise<Suggestion[]> {
  const marked = (await listReviewComments(github, pull)).filter(({ body }) => isSuggestion(body));
  const posted = new Set((await onlyOwn(github, marked)).map(({ body }) => marker.exec(body)?.[1]));
  return suggestions.filter((suggestion) => !posted.has(keyOf(suggestion)));
}

function keyOf({ path, original, replacement }: Suggestion): string {
  const identity = JSON.stringify([path, original, replacement]);
  return createHash('sha256').update(identity).digest('hex').slice(0, 16);
}

/** The replacement goes in byte for byte, so the fence must outgrow any backticks in it. */
function bodyOf(suggestion: Suggestion): string {
  const { reason, replacement } = suggestion;
  let fence = '```';
  while (replacement.includes(fence)) fence += '`';
  const block = `${fence}suggestion\n${replacement && `${replacement}\n`}${fence}`;
  return `<!-- sounding:suggestion v1 ${keyOf(suggestion)} -->\n${reason}\n\n${block}`;
}
