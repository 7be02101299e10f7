import { escapeLine } from '../../render/escape.js';
import type { UnitReport } from '../../agents/engine/run/leases.js';
import type { RunSummary } from '../../agents/engine/run/summary.js';
import type { Stage, UnitEvent } from '../../agents/engine/run/unit.js';
import { isRecord } from '../../text/json.js';
import { count, truncate } from '../../text/phrases.js';
import type { Terminal } from '../terminal.js';

const refreshMs = 200;
const liveRows = 16;
const evidenceLines = 8;
const waitingRows = 20;

/** A line for each unit under way, redrawn in place. Without a terminal, a line for each stage. */
export class RunView {
  readonly #units = new Map<string, { stage: Stage; since: number }>();
  readonly #timer: NodeJS.Timeout | undefined;
  #drawn = 0;

  /** With `json`, stdout is kept for the summary alone. */
  constructor(
    private readonly terminal: Terminal,
    private readonly json: boolean,
  ) {
    const live = terminal.streams.stderr.isTTY && terminal.env.TERM !== 'dumb';
    this.#timer = live ? setInterval(() => this.#draw(), refreshMs) : undefined;
  }

  readonly onEvent = (event: UnitEvent): void => {
    const id = escapeLine(event.unit);
    if (event.type === 'stage') {
      const since = this.#units.get(id)?.since ?? Date.now();
      this.#units.set(id, { stage: event.stage, since });
      if (!this.#timer) this.terminal.warn(`${id}: ${event.stage}`);
    } else if (event.type === 'retry') {
      this.#erase();
      this.terminal.warn(`${id}: ${event.failure.reason} Starting attempt ${event.attempt}.`);
    }
  };

  readonly onReport = (report: UnitReport): void => {
    this.#units.delete(escapeLine(report.id));
    this.#erase();
    if (this.json) this.terminal.warn(this.#describe(report));
    else this.terminal.print(this.#describe(report));
  };

  close(): void {
    clearInterval(this.#timer);
    this.#erase();
  }

  #describe({ id, outcome, branch, patch, evidenceFile }: UnitReport): string {
    const { green, red, yellow, dim } = this.terminal.colours;
    if (outcome.status === 'stopped') {
      const why =
        outcome.cause === 'allowance' ? 'the allowance is used up' : 'nothing was delivered';
      return `${yellow('-')} ${escapeLine(id)}  stopped: ${why}`;
    }
    if (outcome.status === 'accepted') {
      const facts = `${count(outcome.files.length, 'file')}, proof passed`;
      return `${green('✓')} ${escapeLine(id)}  ${branch ?? patch?.path}  ${dim(facts)}`;
    }
    const { code, reason, evidence, quoted, attempts } = outcome;
    const tries = attempts > 1 ? ` after ${attempts} attempts` : '';
    const lines = evidence
      .split('\n')
      .slice(quoted)
      .filter((line) => line.trim() !== '');
    return [
      `${red('✗')} ${escapeLine(id)}  ${code}${tries}: ${reason}`,
      ...lines.slice(-evidenceLines).map((line) => dim(`    ${truncate(line, 200)}`)),
      ...(lines.length > evidenceLines ? [dim(`    More in ${evidenceFile}`)] : []),
    ].join('\n');
  }

  #draw(): void {
    const { stderr } = this.terminal.streams;
    const units = [...this.#units];
    const width = Math.max(0, ...units.map(([id]) => id.length));
    const rows = units.slice(0, liveRows).map(([id, { stage, since }]) => {
      const seconds = Math.floor((Date.now() - since) / 1000);
      return `  ${id.padEnd(width)}  ${stage.padEnd(10)}  ${seconds} s`;
    });
    if (units.length > liveRows) rows.push(`  and ${units.length - liveRows} more`);
    this.#erase();
    // A row that wrapped would leave a line behind at each redraw.
    stderr.write(rows.map((row) => `${truncate(row, (stderr.columns || 80) - 1)}\n`).join(''));
    this.#drawn = rows.length;
  }

  #erase(): void {
    if (this.#drawn > 0) this.terminal.streams.stderr.write(`\u001b[${this.#drawn}F\u001b[J`);
    this.#drawn = 0;
  }
}

function ledgerLine(ledger: object): string {
  return Object.entries(ledger)
    .map(([key, value]) => (isRecord(value) ? `${key} (${ledgerLine(value)})` : `${key} ${value}`))
    .join(', ');
}

export function summaryText({ units, waiting, ledger, allowance_used_up }: RunSummary): string {
  const lines = waiting
    .slice(0, waitingRows)
    .map(({ id, reason }) => `· ${escapeLine(id)}  ${reason}`);
  if (waiting.length > waitingRows) lines.push(`· and ${waiting.length - waitingRows} more`);
  if (allowance_used_up) {
    lines.push(
      'Stopped: too little of the allowance is left for another unit. Run again later, or raise it.',
    );
  } else if (units.length === 0) {
    lines.push('Nothing is ready to run.');
  }
  if (Object.keys(ledger).length > 0) lines.push(`Ledger: ${ledgerLine(ledger)}`);
  return lines.join('\n');
}
