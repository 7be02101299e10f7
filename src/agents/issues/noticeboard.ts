import pLimit from 'p-limit';
import type { WavesSettings } from '../../config/sections/waves.js';
import { InputError } from '../../errors.js';
import type { GitHub } from '../../github/client.js';
import { ensureComment, ownLogin } from '../../github/comments.js';
import { isDenied } from '../../github/errors.js';
import {
  createIssue,
  listIssues,
  readIssue,
  setIssueBody,
  type Issue,
} from '../../github/issues.js';
import { ensureLabel } from '../../github/labels.js';
import { isReadyLabel, wavesLabelNames, wavesLabels } from './labels.js';
import { outlookOf, type Outlook } from './outlook.js';
import type { StateBranch } from './state-branch.js';
import { isFinished, phaseOf, type Entry, type State } from './state.js';
import { labelledIssues } from './survey.js';
import { planView, renderPlan, renderStatus } from './views.js';

const dashboardMarker = '<!-- sounding:dashboard v1 -->';
const dashboardTitle = 'Sounding waves';
/** Stopping early could leave a stale dashboard over another runner's, so this is only a backstop. */
const mostRounds = 50;

/** Shows the state on GitHub: each issue's label and status comment, and the dashboard. */
export class Noticeboard {
  readonly #inTurn = pLimit(1);
  /** The status that each issue is known to show. */
  readonly #shown = new Map<number, string>();
  /** Issues that this run has seen unfinished. The long finished are not looked at again. */
  readonly #followed = new Set<number>();
  #published: State | undefined;
  #outsideChanges = 0;

  constructor(
    private readonly github: GitHub,
    private readonly branch: StateBranch,
    private readonly settings: WavesSettings,
    private readonly owner: string,
  ) {}

  follow({ entries }: State): void {
    for (const entry of entries) if (!isFinished(entry)) this.#followed.add(entry.issue.number);
  }

  /** Goes round again if the state moved meanwhile, so whoever writes last writes the newest. */
  publish(): Promise<void> {
    return this.#inTurn(async () => {
      for (let round = 0; round < mostRounds && this.branch.state !== this.#published; round++) {
        // Labels are read before the state, so none that is seen can be newer than it.
        const issues = await labelledIssues(this.github);
        const state = await this.branch.read();
        // Another runner that changed the state has also written comments of its own.
        if (this.#outsideChanges !== this.branch.outsideChanges) this.#shown.clear();
        this.#outsideChanges = this.branch.outsideChanges;
        await this.#show(state, issues).catch(explain);
        this.#published = state;
        await this.branch.read();
      }
    });
  }

  async #show(state: State, issues: ReadonlyMap<number, Issue>): Promise<void> {
    this.follow(state);
    const outlook = outlookOf(state, this.settings, new Date());
    for (const entry of state.entries) {
      const { number } = entry.issue;
      if (!issues.has(number) && !this.#followed.has(number)) continue;
      await this.#showIssue(entry, issues.get(number), outlook);
    }
    if (this.settings.dashboard && state.entries.length > 0)
      await this.#showDashboard(state, outlook);
  }

  async #showIssue(entry: Entry, listed: Issue | undefined, outlook: Outlook): Promise<void> {
    const { github } = this;
    const { number, parent, withdrawn } = entry.issue;
    const body = renderStatus(entry, outlook, `${github.serverUrl}/${github.repository}`);
    const isNews = this.#shown.get(number) !== body;
    const issue = listed ?? (isNews ? await readIssue(github, number) : undefined);
    if (!issue || issue.elsewhere) return;
    if (isNews) {
      // A locked conversation is no reason to stop the work.
      await ensureComment(github, { number, topic: 'waves', body }).catch((error: unknown) => {
        if (!isDenied(error) || !/locked/i.test(String(error))) throw error;
      });
      this.#shown.set(number, body);
    }

    const phase = phaseOf(entry);
    const over = phase === 'done' || phase === 'canceled';
    const wanted =
      over || withdrawn ? undefined : wavesLabels[phase === 'parent' ? 'ready' : phase];
    // With no label left, somebody has just cancelled it. Only a sub-issue starts out with none.
    if (wanted && !listed && parent === undefined) return;
    // On an issue that is over, the ready label is somebody asking for it again.
    const askedAgain = !wanted && issue.state === 'open' && parent === undefined;
    const family = wavesLabelNames.filter((name) => !(askedAgain && isReadyLabel(name)));
    await ensureLabel(github, { number, current: issue.labels, family, wanted });
  }

  async #showDashboard(state: State, outlook: Outlook): Promise<void> {
    const body = `${dashboardMarker}\n${renderPlan(planView(state, outlook), state.ledger)}`;
    const { dashboard } = state.ledger;
    const issue = dashboard === undefined ? undefined : await readIssue(this.github, dashboard);
    if (!issue || issue.elsewhere) return this.#openDashboard(body, dashboard);
    if (issue.body.replaceAll('\r\n', '\n').trimEnd() === body.trimEnd()) return;
    await setIssueBody(this.github, issue.number, body);
  }

  async #openDashboard(body: string, gone: number | undefined): Promise<void> {
    const { github, owner } = this;
    const { ledger } = await this.branch.update('Claim the dashboard', (state, now) => {
      const { dashboard, dashboardClaim } = state.ledger;
      if (dashboard !== gone || Date.parse(dashboardClaim?.until ?? '') > now.getTime())
        return state;
      const until = new Date(now.getTime() + this.settings.leaseSeconds * 1000).toISOString();
      return { ...state, ledger: { ...state.ledger, dashboardClaim: { owner, until } } };
    });
    if (ledger.dashboardClaim?.owner !== owner) return;

    async function find(): Promise<number | undefined> {
      const creator = await ownLogin(github, ['']);
      const own = await listIssues(github, { creator, state: 'open' });
      return own.find((issue) => issue.author === creator && issue.body.startsWith(dashboardMarker))
        ?.number;
    }
    const dashboard =
      (await find()) ?? (await createIssue(github, { title: dashboardTitle, body }, find));
    await this.branch.update('Record the dashboard', (state) => ({
      ...state,
      ledger: { ...state.ledger, dashboard, dashboardClaim: undefined },
    }));
  }
}

function explain(error: unknown): never {
  if (!isDenied(error)) throw error;
  throw new InputError(
    'GitHub refused to label or comment on an issue. Give the token `issues: write`.',
  );
}
