import { unique } from '../../collections.js';
import { messageOf } from '../../errors.js';
import { ensureCheck } from '../../github/checks.js';
import type { GitHub } from '../../github/client.js';
import { ensureComment, findOwnComments } from '../../github/comments.js';
import { ignoring, isDenied, isTransient, statusOf } from '../../github/errors.js';
import { ensureLabel, type Label } from '../../github/labels.js';
import { readPull, type Pull } from '../../github/pulls.js';
import { ensureSuggestions } from '../../github/suggestions.js';
import type { Level } from '../../facts/risk/schema.js';
import { list } from '../../text/phrases.js';
import type { OpenChange } from '../change/open-change.js';
import { suggestionsOf } from './annotations.js';
import type { Verdict } from './verdict.js';

/** The permission that each write needs. */
const permissionFor = {
  comment: 'pull-requests: write',
  check: 'checks: write',
  label: 'pull-requests: write',
  suggestions: 'pull-requests: write',
} as const;
export type Write = keyof typeof permissionFor;

/** What became of a verdict. One write that fails does not stop the others. */
export class Delivery {
  readonly made: Write[] = [];
  /** The writes that the token has no permission for. */
  readonly denied: Write[] = [];
  readonly warnings: string[] = [];
  /** The pull request moved on while it was being analysed, so a newer run will report. */
  superseded = false;
  commentUrl: string | undefined;
  /** The first failure that a later try may not meet. */
  outage: Error | undefined;

  /** The warnings, and what to grant for the writes that were denied. */
  problems(): string[] {
    const denied = unique(this.denied);
    if (denied.length === 0) return this.warnings;
    const permissions = list(unique(denied.map((write) => `\`${permissionFor[write]}\``)));
    const problem = `The token may not post the ${list(denied)}. Add ${permissions} to its permissions.`;
    const creation = ' Creating a label that the repository lacks also needs `issues: write`.';
    return [...this.warnings, denied.includes('label') ? problem + creation : problem];
  }

  async write(write: Write, send: () => Promise<unknown>): Promise<void> {
    await this.attempt(write, async () => {
      await send();
      this.made.push(write);
    });
  }

  async attempt<Result>(write: Write, call: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await call();
    } catch (error) {
      if (statusOf(error) === undefined) throw error;
      if (isTransient(error)) this.outage ??= error as Error;
      if (isDenied(error)) this.denied.push(write);
      else this.warnings.push(`GitHub did not take the ${write}: ${messageOf(error)}`);
      return undefined;
    }
  }
}

export interface DeliveryRequest {
  /** As it was when the analysis began. */
  pull: Pull;
  opened: OpenChange;
  verdict: Verdict;
  /** Somebody asked for the report, so it is posted whatever the settings say. */
  requested?: boolean;
}

export async function deliver(github: GitHub, request: DeliveryRequest): Promise<Delivery> {
  const { pull, opened, verdict, requested } = request;
  const { number, headCommit: commit } = pull;
  const settings = opened.settings.review;
  const { level } = verdict.report.risk;
  const delivery = new Delivery();

  const known =
    settings.comment || requested
      ? await delivery.attempt('comment', () => findOwnComments(github, number, 'report'))
      : undefined;
  // Read after the comments: had a newer run written one of them, its head would show here.
  const now = await delivery.attempt('comment', async () => {
    // A token that may not read the pull request has only the event to go by.
    return (await readPull(github, number).catch(ignoring(403, 404))) ?? pull;
  });
  delivery.superseded =
    now !== undefined && (now.headCommit !== commit || now.baseBranch !== pull.baseBranch);
  const current = delivery.superseded ? undefined : now;
  const quiet = !requested && current?.draft === true && !settings.drafts;
  const worthStarting = requested || (!quiet && level >= settings.commentFrom);

  if (current && known && (known.length > 0 || worthStarting)) {
    await delivery.write('comment', async () => {
      const comment = { number, topic: 'report', body: verdict.comment, commit };
      const result = await ensureComment(github, { ...comment, asOf: pull.updatedAt }, known);
      delivery.commentUrl = result.url;
      delivery.superseded = result.outcome === 'superseded';
    });
  }
  // A check belongs to its commit, so only a newer run on the same commit makes ours stale.
  if (settings.check && !(delivery.superseded && now?.headCommit === commit)) {
    await delivery.write('check', () => ensureCheck(github, { ...verdict.check, commit }));
  }
  if (!current || delivery.superseded) return delivery;

  if (settings.label) {
    const family = Object.values(settings.labels);
    const wanted = { name: settings.labels[level], ...looks[level] };
    const choice = { number, current: current.labels, family, wanted };
    await delivery.write('label', () => ensureLabel(github, choice));
  }
  const suggestions = suggestionsOf(verdict.report, opened.change);
  if (settings.suggestions && current.open && !quiet && suggestions.length > 0) {
    await delivery.write('suggestions', () => ensureSuggestions(github, current, suggestions));
  }
  return delivery;
}

const looks: Record<Level, Omit<Label, 'name'>> = {
  A: { color: '0e8a16', description: 'Risk level A: a short note is enough' },
  B: { color: 'fbca04', description: 'Risk level B: needs a design record' },
  C: { color: 'd93f0b', description: 'Risk level C: needs a design record and a decision record' },
};
