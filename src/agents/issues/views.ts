import { renderTemplate } from '../../render/templates.js';
import { escapeMermaid } from '../../render/escape.js';
import { occurredEvents } from '../engine/run/ledger.js';
import { redact } from '../../secrets/secrets.js';
import { list, truncate } from '../../text/phrases.js';
import type { Outlook } from './outlook.js';
import { isFinished, phaseOf, stateBranch, type Entry, type State } from './state.js';

/** A comment and an issue hold 65,536 characters, and Mermaid gives up on large diagrams. */
const shown = { issues: 100, nodes: 40, events: 10, output: 3000, proofs: 8 };

/** Why an issue that could run has not started. */
function waitOf(entry: Entry, { budget, lockedBy }: Outlook) {
  if (entry.status !== 'pending' && entry.status !== 'deferred') return undefined;
  const { waitsFor, number } = entry.issue;
  if (waitsFor.length > 0) return { cause: 'dependency', references: waitsFor };
  if (entry.status === 'deferred') return undefined;
  const holder = lockedBy.get(number);
  if (holder !== undefined) return { cause: 'scope', references: [`#${holder}`] };
  return { cause: budget.mode === 'used_up' ? 'allowance' : 'turn', references: [] };
}

/** One issue as plain data: what `--format json` prints, and what the templates word. */
function issueView(entry: Entry, outlook: Outlook) {
  const { number, parent, remarks, problem, delivery, withdrawn, merged } = entry.issue;
  return {
    number,
    title: entry.step,
    state: phaseOf(entry),
    priority: entry.priority,
    scope: entry.scope ?? [],
    proof: (entry.validation ?? []).map(redact),
    parent,
    waiting: waitOf(entry, outlook),
    problem,
    remarks,
    pull: delivery?.pull,
    withdrawn,
    merged,
  };
}

export type IssueView = ReturnType<typeof issueView>;

function worded(view: IssueView) {
  const references = view.problem?.references ?? view.waiting?.references ?? [];
  return { ...view, references: list(references, 10) };
}

function proofsOf({ issue }: Entry) {
  return (issue.delivery?.proofs ?? []).slice(0, shown.proofs).map(({ command, output }) => ({
    session: `$ ${command}\n${output.length > shown.output ? `…${output.slice(-shown.output)}` : output}`,
  }));
}

export function renderStatus(entry: Entry, outlook: Outlook, repositoryUrl: string): string {
  const patch = entry.issue.delivery?.patch;
  return renderTemplate('waves/status', {
    ...worded(issueView(entry, outlook)),
    showsBrief: !isFinished(entry) && Boolean(entry.validation?.length),
    patch: patch && {
      ...patch,
      url: `${repositoryUrl}/blob/${stateBranch}/${patch.path}`,
      apply: `git fetch origin ${stateBranch} && git show FETCH_HEAD:${patch.path} | git apply`,
      base: entry.issue.delivery?.base.slice(0, 7),
    },
    proofs: patch && proofsOf(entry),
  });
}

export function renderPull(entry: Entry, draft: boolean): string {
  const { number, delivery, remarks, grant } = entry.issue;
  return renderTemplate('waves/pull', {
    number,
    draft,
    remarks,
    grantedBy: grant?.by,
    scope: entry.scope,
    proofs: proofsOf(entry),
    commit: delivery?.commit.slice(0, 7),
    base: delivery?.base.slice(0, 7),
    notes: delivery?.notes && truncate(delivery.notes, 1000),
  });
}

export function planView(state: State, outlook: Outlook) {
  const open = state.entries.filter((entry) => !isFinished(entry));
  const issues = open.map((entry) => issueView(entry, outlook)).sort((a, b) => a.number - b.number);
  return { waves: outlook.waves, budget: outlook.budget, issues };
}

export type PlanView = ReturnType<typeof planView>;

/** Without a `ledger`, it is the answer to `/sounding plan` or a job's summary. */
export function renderPlan(plan: PlanView, ledger?: State['ledger']): string {
  const { waves, budget, issues } = plan;
  const totals = Object.entries(occurredEvents(ledger?.totals ?? {}));
  for (let most = shown.issues; ; most = Math.floor(most / 2)) {
    const text = renderTemplate('waves/plan', {
      budget,
      usedUp: budget.mode === 'used_up',
      waves: waves.slice(0, most).map((wave) => wave.map((number) => `#${number}`).join(', ')),
      issues: issues
        .slice(0, most)
        .map((view) => worded({ ...view, title: truncate(view.title, 80) })),
      more: Math.max(0, issues.length - most),
      diagram: diagramOf(plan),
      dashboard: ledger !== undefined,
      totals: totals
        .map(([name, amount]) => `${name.replaceAll('_', ' ')} ${String(amount)}`)
        .join(' · '),
      events: ledger?.events.slice(-shown.events).reverse(),
    });
    if (text.length < 60_000 || most === 0) return text;
  }
}

/** The open work and the waves to come, with an arrow from each issue to those that wait for it. */
function diagramOf({ waves, issues }: PlanView): string | undefined {
  const byNumber = new Map(issues.map((issue) => [issue.number, issue]));
  const groups = [
    { title: 'In review', members: issues.filter(({ state }) => state === 'review') },
    { title: 'Running', members: issues.filter(({ state }) => state === 'running') },
    ...waves.map((wave, index) => ({
      title: `Wave ${index + 1}`,
      members: wave.flatMap((number) => byNumber.get(number) ?? []),
    })),
  ];
  const drawn = new Map<string, IssueView>();
  const lines = groups.flatMap(({ title, members }, index) => {
    const fitting = members.slice(0, shown.nodes - drawn.size);
    for (const issue of fitting) drawn.set(`#${issue.number}`, issue);
    const nodes = fitting.map(
      ({ number, title: text }) =>
        `    i${number}["${escapeMermaid(`#${number} ${truncate(text, 32)}`)}"]`,
    );
    return nodes.length > 0 ? [`  subgraph g${index}["${title}"]`, ...nodes, '  end'] : [];
  });
  if (drawn.size === 0) return undefined;
  const arrows = [...drawn.values()].flatMap(({ number, waiting }) => {
    const arrow = waiting?.cause === 'scope' ? '-. scope .->' : '-->';
    const sources = waiting?.references.filter((reference) => drawn.has(reference)) ?? [];
    return sources.map((from) => `  i${from.slice(1)} ${arrow} i${number}`);
  });
  return ['flowchart LR', ...lines, ...arrows.slice(0, 200)].join('\n');
}
