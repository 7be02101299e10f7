import type { Change } from '../change/change.js';
import { unique } from '../collections.js';
import { normalize } from '../text/decode.js';
import { withoutComments } from '../text/markdown-comments.js';
import { truncate } from '../text/phrases.js';
import type { Intent, PullContext } from './intent-schema.js';

const longestBody = 20_000;

export function readIntent(change: Change, pull: PullContext | undefined): Intent {
  const commits = change.commits.map(({ id, author, date, subject, body }) => ({
    id,
    author,
    date,
    subject,
    body: cleaned(body),
  }));
  const own = change.commits.filter(({ parents }) => parents.length < 2);
  const only =
    change.target === 'commit' ? commits.find(({ id }) => id === change.headCommit) : undefined;
  const lead = only ?? (own.length === 1 ? commits.find(({ id }) => id === own[0]?.id) : undefined);

  // GitHub's merge commit keeps the pull request's title in its body.
  const merged =
    lead?.subject.startsWith('Merge pull request #') && lead.body
      ? lead.body.split('\n')
      : undefined;
  const title = pull?.title ?? merged?.[0] ?? (lead?.subject || change.label);
  const body = pull
    ? cleaned(withoutComments(pull.body))
    : (merged?.slice(1).join('\n').trim() ?? lead?.body ?? '');

  const said = [title, body, ...commits.flatMap((commit) => [commit.subject, commit.body])].join(
    '\n',
  );
  const references = unique(
    [...said.matchAll(/(?<![\w/&])#(\d{1,9})\b/g)].map((match) => Number(match[1])),
  );
  return {
    title,
    body,
    references: references.filter((number) => number !== change.pullNumber),
    pull: pull && { ...pull, body },
    commits,
  };
}

function cleaned(body: string): string {
  // A commit message is shown as typed, so there an open comment hides nothing.
  const visible = withoutComments(normalize(body), 'keep')
    .replace(/^(?:[\w-]+-by|Change-Id):.*$/gim, '')
    .replace(/^-{5,}$/gm, '')
    .replace(/\n{3,}/g, '\n\n');
  return truncate(visible.trim(), longestBody);
}
