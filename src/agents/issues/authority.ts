import { createHash } from 'node:crypto';
import { compareText } from '../../collections.js';
import type { Act, IssueComment, IssueEvent } from '../../github/issue-history.js';
import type { Issue } from '../../github/issues.js';
import { isReadyLabel, isWavesLabel } from './labels.js';

/** The go-ahead of somebody with write permission: a label, or a command in a comment. */
export interface Grant extends Act {
  id: string;
}

export interface History {
  /** Each is `undefined` where GitHub would not say. */
  events: IssueEvent[] | undefined;
  edits: Act[] | undefined;
  /** The comments that ask for the issue to be run. */
  orders: IssueComment[];
}

/** `undefined` where GitHub would not say. */
export type Writes = (login: string) => Promise<boolean | undefined>;

const renew = 'Read it, then apply `sounding:ready` again or comment `/sounding retry`.';

/** When the issue was last closed or left with none of the labels, and each ready label since. */
export function sinceWithdrawal(events: readonly IssueEvent[] = []) {
  const labels = new Set<string>();
  let last = -1;
  for (const [index, { kind, label = '' }] of events.entries()) {
    if (kind === 'closed') last = index;
    if (!isWavesLabel(label)) continue;
    if (kind === 'labeled') labels.add(label.toLowerCase());
    if (kind === 'unlabeled' && labels.delete(label.toLowerCase()) && labels.size === 0)
      last = index;
  }
  const labellings = events
    .slice(last + 1)
    .filter(({ kind, label }) => kind === 'labeled' && isReadyLabel(label));
  return { at: events[last]?.at ?? '', labellings };
}

/** The newest grant that still stands. Bots give none, so Sounding's own labels renew nothing. */
export async function standingGrant(
  { events, orders }: History,
  writes: Writes,
  inherited?: Grant,
): Promise<Grant | undefined> {
  if (!events) return undefined;
  const { at: withdrawn, labellings } = sinceWithdrawal(events);
  const candidates = [
    ...(inherited && inherited.at > withdrawn ? [inherited] : []),
    ...labellings.map(({ id, by, at }) => ({ id: `label-${id}`, by, at })),
    ...orders
      // Others can edit a comment, after which it no longer speaks for its author.
      .filter(({ at, edited }) => at > withdrawn && !edited)
      .map(({ id, by, at }) => ({ id: `comment-${id}`, by, at })),
  ];
  for (const grant of candidates.sort((a, b) => compareText(a.at, b.at)).reverse()) {
    if (!grant.by.endsWith('[bot]') && (await writes(grant.by))) return grant;
  }
  return undefined;
}

/** Why an issue that carries the label has no grant. */
export async function missingGrant({ events }: History, writes: Writes): Promise<string> {
  const labeller = sinceWithdrawal(events).labellings.at(-1)?.by;
  if (labeller === undefined) {
    return 'GitHub does not say who applied `sounding:ready`, so the label does not count.';
  }
  if (!labeller.endsWith('[bot]') && (await writes(labeller)) === undefined) {
    return `GitHub does not say whether \`${labeller}\` has write permission, so the label does not count. Use a token that can push.`;
  }
  return `\`sounding:ready\` was applied by \`${labeller}\`, who is not a person with write permission. A maintainer can apply it again, or comment \`/sounding run\`.`;
}

export function textHash({ title, body }: Issue): string {
  return createHash('sha256').update(`${title}\0${body}`).digest('hex').slice(0, 32);
}

async function firstOutsider(acts: readonly Act[], writes: Writes): Promise<string | undefined> {
  for (const { by } of acts) if (!(await writes(by))) return by;
  return undefined;
}

/**
 * Why the issue is not the one that was granted, if so. `approvedHash` is that of a text which an
 * earlier run found to be covered by this same grant.
 */
export async function objectionTo(
  issue: Issue,
  { events = [], edits }: History,
  grant: Grant,
  writes: Writes,
  approvedHash?: string,
): Promise<string | undefined> {
  const renames = events.filter(({ kind }) => kind === 'renamed');
  // Times are whole seconds, so an edit in the same second may have come after.
  const changes = [...renames, ...(edits ?? [])].filter(({ at }) => at >= grant.at);
  if (issue.createdAt > grant.at) changes.push({ by: issue.author, at: issue.createdAt });
  const editor = await firstOutsider(changes, writes);
  if (editor !== undefined) {
    return `It was edited after it was labelled, by \`${editor}\`, who lacks write permission. ${renew}`;
  }
  const isAccountedFor = edits !== undefined || approvedHash === textHash(issue);
  const untouched = issue.updatedAt !== '' && issue.updatedAt <= grant.at;
  // Besides its author, only people with write permission can edit an issue.
  if (!isAccountedFor && !untouched && !(await writes(issue.author))) {
    return `Its author lacks write permission, and GitHub does not say whether it was edited after it was labelled. ${renew}`;
  }
  // Triage permission is enough to attach a sub-issue, which must not borrow the parent's grant.
  const attachments = events.filter(({ kind, at }) => kind === 'sub_issue_added' && at >= grant.at);
  if ((await firstOutsider(attachments, writes)) === undefined) return undefined;
  return 'Somebody without write permission added a sub-issue after it was labelled. Check them, then comment `/sounding retry`.';
}
