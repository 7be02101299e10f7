import pLimit from 'p-limit';
import { memoize } from '../../collections.js';
import type { GitHub } from '../../github/client.js';
import { ignoring } from '../../github/errors.js';
import { readComments, readEdits, readEvents } from '../../github/issue-history.js';
import { listIssues, readIssue, relatedIssues, type Issue } from '../../github/issues.js';
import { canWrite } from '../../github/permissions.js';
import { pullFate, type PullFate } from '../../github/propose.js';
import {
  missingGrant,
  objectionTo,
  standingGrant,
  type Grant,
  type History,
  type Writes,
} from './authority.js';
import { briefOf, type Brief, type BriefContext } from './brief.js';
import { parseIssueText, type IssueText } from './issue-text.js';
import { isReadyLabel, isWavesLabel, wavesLabels } from './labels.js';
import { entryFor, isFinished, type State } from './state.js';

export interface Dependency {
  /** `#12` or `owner/name#12`. */
  reference: string;
  state: Issue['state'] | 'missing';
}

/** What GitHub says now about one issue. */
export interface Sighting {
  number: number;
  /** Absent once it is deleted or transferred. */
  issue?: Issue;
  /** Whether it is open and somebody, with authority or not, wants it worked on. */
  wanted: boolean;
  grant?: Grant;
  parent?: number;
  /** Why it may not be worked on. */
  objection?: string;
  brief?: Brief;
  dependencies: Dependency[];
  /** Empty unless it has a grant and no objection. */
  subIssues: Issue[];
  pull?: PullFate;
}

interface Visit extends Pick<Sighting, 'number' | 'issue'> {
  /** The parent through which a sub-issue was reached. */
  via?: Sighting;
}

interface Round extends BriefContext {
  state: State;
  lookUp: (reference: string) => Issue | Promise<Issue | undefined>;
}

const mostDependencies = 50;

export function referenceTo(issue: Pick<Issue, 'elsewhere' | 'number'>): string {
  return `${issue.elsewhere ?? ''}#${issue.number}`;
}

/** The issues that carry one of the labels. Closed ones are included where a label needs removing. */
export async function labelledIssues(github: GitHub): Promise<Map<number, Issue>> {
  const issues = new Map<number, Issue>();
  for (const [phase, { name }] of Object.entries(wavesLabels)) {
    const state = phase === 'running' || phase === 'review' ? 'all' : 'open';
    for (const issue of await listIssues(github, { labels: name, state })) {
      if (issue.labels.some(isWavesLabel)) issues.set(issue.number, issue);
    }
  }
  return issues;
}

/** Reads GitHub for one run. It writes nothing. */
export class Surveyor {
  /** What this GitHub could not be asked, for the user. */
  readonly notes = new Set<string>();
  readonly #histories = new Map<string, History>();
  readonly #limit = pLimit(4);

  constructor(
    private readonly github: GitHub,
    private readonly isOrder: (comment: string) => boolean,
  ) {}

  readonly #writes: Writes = memoize((login: string) =>
    canWrite(this.github, login).catch(ignoring(401, 403)),
  );

  /** Every labelled issue, their sub-issues, and every issue that the plan has not finished with. */
  async survey(state: State, context: BriefContext): Promise<Sighting[]> {
    const issues: Map<number, Issue | undefined> = await labelledIssues(this.github);
    for (const entry of state.entries) {
      const { number } = entry.issue;
      if (isFinished(entry) || issues.has(number)) continue;
      const issue = await readIssue(this.github, number);
      issues.set(number, issue?.elsewhere ? undefined : issue);
    }

    const lookUp = memoize((reference: string) => {
      const [repository, number] = reference.split('#');
      const known = repository ? undefined : issues.get(Number(number));
      return known ?? readIssue(this.github, Number(number), repository || undefined);
    });
    const round = { ...context, state, lookUp };
    const sightings = new Map<number, Sighting>();
    let visits: Visit[] = [...issues].map(([number, issue]) => ({ number, issue }));
    // A sub-issue that has a label of its own is seen again as its parent's. GitHub nests 8 deep.
    for (let depth = 0; depth <= 8 && visits.length > 0; depth++) {
      const seen = await this.#limit.map(visits, (visit) => this.#sight(visit, round));
      for (const sighting of seen) sightings.set(sighting.number, sighting);
      visits = seen.flatMap((via) =>
        via.subIssues
          .filter((issue) => issue.state === 'open' && !issue.elsewhere)
          .map((issue) => ({ number: issue.number, issue, via })),
      );
    }
    return [...sightings.values()].sort((a, b) => a.number - b.number);
  }

  async #sight({ number, issue, via }: Visit, round: Round): Promise<Sighting> {
    const entry = entryFor(round.state, number);
    const pullNumber = entry?.status === 'in_progress' && entry.issue.delivery?.pull;
    const pull = pullNumber ? await pullFate(this.github, pullNumber) : undefined;
    const unwanted = { number, issue, pull, wanted: false, dependencies: [], subIssues: [] };
    const asks = entry && !isFinished(entry) ? isWavesLabel : isReadyLabel;
    if (issue?.state !== 'open' || !(via ?? issue.labels.some(asks))) return unwanted;

    const history = await this.#history(issue);
    const grant = await standingGrant(history, this.#writes, via?.grant);
    if (!grant) {
      // Its labels came from a parent that has since been withdrawn.
      if (via ?? entry?.issue.parent) return unwanted;
      return { ...unwanted, wanted: true, objection: await missingGrant(history, this.#writes) };
    }
    const parent = grant === via?.grant ? via.number : undefined;
    const granted = { ...unwanted, wanted: true, grant, parent };
    const approved = entry?.issue.grant?.id === grant.id ? entry.issue.textHash : undefined;
    const objection = await objectionTo(issue, history, grant, this.#writes, approved);
    if (objection) return { ...granted, objection };

    const text = parseIssueText(issue.body);
    const authorWrites = (await this.#writes(issue.author)) === true;
    const brief = await briefOf(issue, text, authorWrites, round);
    if (text.dependencies.length > mostDependencies) {
      brief.gaps.push(`It names more than ${mostDependencies} dependencies. Split it up.`);
    }
    const dependencies = await this.#dependencies(issue, text, round);
    dependencies.push(...(via?.dependencies ?? []));
    const subIssues = issue.mayHaveSubIssues ? await this.#related(issue, 'sub_issues') : [];
    return { ...granted, brief, subIssues, dependencies };
  }

  /** Read after the issue itself, so that no edit to that text can be missing from it. */
  async #history(issue: Issue): Promise<History> {
    const key = JSON.stringify(issue);
    const known = this.#histories.get(key);
    if (known) return known;
    const { github } = this;
    const events = await readEvents(github, issue.number);
    const comments = await readComments(github, issue.number);
    const edits = await readEdits(github, issue.number);
    if (!events) this.notes.add('GitHub gave no issue events, so no label can be verified.');
    if (!edits) {
      this.notes.add(
        "GitHub's GraphQL API gave no edit history, so an issue by an author without write permission counts only if nothing has touched it since it was labelled.",
      );
    }
    const history = { events, edits, orders: comments.filter(({ body }) => this.isOrder(body)) };
    this.#histories.set(key, history);
    return history;
  }

  async #dependencies(issue: Issue, text: IssueText, { lookUp }: Round): Promise<Dependency[]> {
    const blockers = issue.mayHaveBlockers
      ? await this.#related(issue, 'dependencies/blocked_by')
      : [];
    const dependencies: Dependency[] = blockers.map((blocker) => ({
      reference: referenceTo(blocker),
      state: blocker.state,
    }));
    for (const { repository, number } of text.dependencies.slice(0, mostDependencies)) {
      const isOwn = repository?.toLowerCase() === this.github.repository.toLowerCase();
      const reference = referenceTo({ elsewhere: isOwn ? undefined : repository, number });
      dependencies.push({ reference, state: (await lookUp(reference))?.state ?? 'missing' });
    }
    return dependencies;
  }

  async #related(issue: Issue, relation: Parameters<typeof relatedIssues>[2]): Promise<Issue[]> {
    const related = await relatedIssues(this.github, issue.number, relation);
    if (related) return related;
    this.notes.add(
      relation === 'sub_issues'
        ? 'GitHub gave no sub-issues, so every labelled issue is one unit.'
        : 'GitHub gave no issue dependencies, so only "blocked by" and "depends on" in the text count.',
    );
    return [];
  }
}
