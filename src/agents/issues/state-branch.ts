import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import pLimit from 'p-limit';
import { InputError } from '../../errors.js';
import { commitFiles, type FileToCommit } from '../../git/branch-commit.js';
import { createRef, recordCommit } from '../../git/record.js';
import { readSnapshot } from '../../git/snapshot.js';
import { settleMembership } from '../plan/integrity.js';
import { revisePlan, serializePlan, storedItem, type Plan } from '../plan/plan-text.js';
import type { Remote } from './remote.js';
import { ledgerPath, parseState, planPath, stateBranch, type State } from './state.js';

interface Version {
  /** Absent while there is no branch. */
  commit?: string;
  plan: Plan;
  state: State;
}

const mostRaces = 50;

/**
 * The plan and the ledger, on a branch that only ever moves forward. A change is a child of the
 * commit it was worked out from, so of two runners that race, git lets exactly one through.
 */
export class StateBranch {
  readonly #inTurn = pLimit(1);
  #version: Version = parseState();
  /** How often it was found changed by somebody else. */
  outsideChanges = 0;

  constructor(
    private readonly remote: Remote,
    private readonly actor: string,
  ) {}

  /** As last read or written. It is the same object for as long as nothing changes. */
  get state(): State {
    return this.#version.state;
  }

  read(): Promise<State> {
    return this.#inTurn(async () => (await this.#refresh()).state);
  }

  /**
   * Applies `change` to the state as last read, and again whenever that turns out to be out of
   * date. No change, no commit.
   */
  update(
    message: string,
    change: (state: State, now: Date) => State | Promise<State>,
    files: readonly FileToCommit[] = [],
  ): Promise<State> {
    return this.#inTurn(async () => {
      let refusals = 0;
      for (let race = 0; race < mostRaces; race++) {
        const before = this.#version;
        const now = new Date();
        const changed = await change(before.state, now);
        if (isDeepStrictEqual(stored(changed), stored(before.state))) {
          if ((await this.#refresh()) === before) return before.state;
          continue;
        }
        const after = await this.#commit(before, changed, { message, now, files });
        const refusal = await this.remote.push(after.commit, stateBranch);
        if (refusal === undefined) return (await this.#adopt(after)).state;

        await sleep(Math.random() * 100 * race);
        const current = await this.#refresh();
        // The push arrived although its answer did not.
        if (current.commit === after.commit) return current.state;
        // One refusal may only mean that another runner's push held the lock.
        refusals = current === before ? refusals + 1 : 0;
        if (refusals > 1) {
          throw new InputError(
            `GitHub refused the push to ${stateBranch} (${refusal}). Give the token \`contents: write\`, and exempt \`sounding/**\` from branch rules.`,
          );
        }
      }
      throw new Error(`${stateBranch} changed ${mostRaces} times in a row under this runner.`);
    });
  }

  async #refresh(): Promise<Version> {
    const commit = (await this.remote.heads()).tips.get(stateBranch);
    if (commit === this.#version.commit) return this.#version;
    this.outsideChanges += 1;
    if (commit === undefined) return (this.#version = parseState());
    await this.remote.fetch(stateBranch, commit, true);
    const { files } = await readSnapshot(this.remote.git, commit);
    const [plan, ledger] = await Promise.all(
      [planPath, ledgerPath].map(async (path) => {
        const id = files.get(path)?.id;
        return id && (await this.remote.git.object(id))?.toString();
      }),
    );
    return (this.#version = { commit, ...parseState(plan, ledger) });
  }

  async #adopt(version: Required<Version>): Promise<Version> {
    // With no ref to show for it, the next run would fetch the whole branch again.
    await createRef(this.remote.git, `refs/${stateBranch}`, version.commit, true).catch(
      () => undefined,
    );
    return (this.#version = version);
  }

  async #commit(
    before: Version,
    { entries, ledger }: State,
    { message, now, files }: { message: string; now: Date; files: readonly FileToCommit[] },
  ): Promise<Required<Version>> {
    const { git, author } = this.remote;
    const mutation = { actor: this.actor, now };
    const planText = serializePlan(revisePlan(before.plan, entries, mutation), mutation);
    const ledgerText = `${JSON.stringify(ledger, null, 2)}\n`;
    const parent =
      before.commit ??
      (await recordCommit(git, { tree: git.emptyTree, parents: [], message: 'Start', author }));
    const commit = await commitFiles(git, {
      parent,
      author,
      // A workflow or a deployment on every push has no business with this branch.
      message: `${message}\n\n[skip ci]\n`,
      files: [
        { path: planPath, content: planText },
        { path: ledgerPath, content: ledgerText },
        ...files,
      ],
    });
    return { commit: commit ?? parent, ...parseState(planText, ledgerText) };
  }
}

/** What would be written, so that fields which are absent or empty compare equal. */
function stored({ entries, ledger }: State): unknown {
  return JSON.parse(JSON.stringify([settleMembership(entries).map(storedItem), ledger]));
}
