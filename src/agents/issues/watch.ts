import { setTimeout as sleep } from 'node:timers/promises';
import type { WavesSettings } from '../../config/sections/waves.js';
import type { GitHub } from '../../github/client.js';
import { readEvents } from '../../github/issue-history.js';
import { listIssues, readIssue } from '../../github/issues.js';
import { remainingAllowance, type SpendRecord } from '../engine/run/spend.js';
import { sinceWithdrawal } from './authority.js';
import { isWavesLabel, wavesLabels } from './labels.js';
import type { StateBranch } from './state-branch.js';
import { entryFor, type Entry, type State } from './state.js';
import { isOwnedBy, renewLeases, withSpend } from './transitions.js';

const longestPollMs = 30_000;

/** False once the issue, or the parent whose grant it shares, has been closed or unlabelled. */
export async function isStillWanted(github: GitHub, { issue }: Entry): Promise<boolean> {
  for (const number of issue.parent ? [issue.number, issue.parent] : [issue.number]) {
    const current = await readIssue(github, number);
    if (current?.state !== 'open' || !current.labels.some(isWavesLabel)) return false;
    const withdrawn = sinceWithdrawal(await readEvents(github, number)).at;
    if (withdrawn > (issue.grant?.at ?? '')) return false;
  }
  return true;
}

/** Looks after a running wave: renews its leases, saves its spend and stops what is cancelled. */
export class Watch {
  readonly #units = new Map<Entry, AbortController>();
  #unsaved: SpendRecord[] = [];
  /** On its way to the branch. It still counts against the allowance. */
  readonly #saving = new Set<SpendRecord[]>();
  #renewedAt = Date.now();

  constructor(
    private readonly github: GitHub,
    private readonly branch: StateBranch,
    private readonly settings: WavesSettings,
    private readonly owner: string,
    /** Stops every unit. */
    private readonly stop: AbortSignal,
  ) {}

  enrol(entry: Entry) {
    const controller = new AbortController();
    this.#units.set(entry, controller);
    let prepaid = true;
    return {
      signal: AbortSignal.any([controller.signal, this.stop]),
      maySpend: () => prepaid || !this.#isUsedUp(),
      onSpend: (record: SpendRecord) => {
        if (prepaid && record.runs) prepaid = false;
        else this.#unsaved.push(record);
      },
    };
  }

  dismiss(entry: Entry): void {
    this.#units.delete(entry);
  }

  /** Updates the branch, and saves the unsaved spend with it. If that fails, the spend is kept. */
  async update(message: string, change: (state: State, now: Date) => State): Promise<State> {
    const records = this.#unsaved;
    this.#unsaved = [];
    this.#saving.add(records);
    try {
      return await this.branch.update(message, (state, now) =>
        change(withSpend(state, records, now), now),
      );
    } catch (error) {
      this.#unsaved.push(...records);
      throw error;
    } finally {
      this.#saving.delete(records);
    }
  }

  /** Rides out failures for as long as the lease lasts. After that it stops every unit and throws. */
  async until(over: AbortSignal): Promise<void> {
    const leaseMs = this.settings.leaseSeconds * 1000;
    for (;;) {
      await sleep(Math.min(longestPollMs, leaseMs / 4), undefined, { signal: over }).catch(
        () => undefined,
      );
      if (over.aborted) return;
      try {
        if (Date.now() - this.#renewedAt >= leaseMs / 4) await this.#renew();
        await this.#stopCancelled();
      } catch (error) {
        if (Date.now() - this.#renewedAt < leaseMs) continue;
        for (const controller of this.#units.values()) controller.abort();
        throw error;
      }
    }
  }

  #isUsedUp(): boolean {
    const saved = this.branch.state.ledger.spend;
    const records = [...saved, ...[...this.#saving].flat(), ...this.#unsaved];
    return remainingAllowance(records, this.settings.allowance, new Date()).usedUp;
  }

  async #renew(): Promise<void> {
    const started = Date.now();
    const state = await this.update('Renew leases', (current, now) =>
      renewLeases(current, this.owner, now),
    );
    this.#renewedAt = started;
    for (const [{ issue }, controller] of this.#units) {
      if (!isOwnedBy(entryFor(state, issue.number), this.owner)) controller.abort();
    }
  }

  async #stopCancelled(): Promise<void> {
    const running = await listIssues(this.github, {
      labels: wavesLabels.running.name,
      state: 'open',
    });
    for (const [entry, controller] of this.#units) {
      if (running.some(({ number }) => number === entry.issue.number)) continue;
      if (!(await isStillWanted(this.github, entry))) controller.abort();
    }
  }
}
