import { InvalidArgumentError } from 'commander';
import { InputError } from '../../errors.js';
import {
  claim,
  heartbeat,
  isExpired,
  reclaim,
  release,
  setProof,
  setRuntime,
} from '../../agents/plan/claims.js';
import { splitIds } from '../../agents/plan/edits.js';
import {
  defaultLeaseSeconds,
  executors,
  isTerminal,
  parseWord,
  proofStates,
  substrates,
  type Executor,
  type Item,
  type ProofState,
} from '../../agents/plan/item.js';
import { list } from '../../text/phrases.js';
import { wholeNumber } from '../options.js';
import type { Subcommands } from './session.js';

interface ClaimOptions {
  ids?: string[];
  wave?: string;
  executor: Executor;
  owner?: string;
  leaseSeconds: number;
}

interface ProofOptions {
  proofState: ProofState;
  command: string;
  evidenceRef?: string;
}

const secondsInAYear = 365 * 24 * 3600;

function parseLease(typed: string): number {
  const seconds = wholeNumber(1)(typed);
  if (seconds <= secondsInAYear) return seconds;
  throw new InvalidArgumentError('A lease lasts a year at most.');
}

function parseTime(typed: string): Date {
  const time = new Date(typed);
  if (/^\d{4}-\d\d-\d\d(T.+(Z|[+-]\d\d:\d\d))?$/.test(typed) && time.getTime() >= 0) return time;
  throw new InvalidArgumentError('Give a time with its zone, such as 2026-03-12T00:00:00Z.');
}

function idsToClaim(items: readonly Item[], { ids, wave }: ClaimOptions): string[] {
  if (ids?.length) return ids;
  if (!wave) throw new InputError('Name the items with --ids, or an imported wave with --wave.');
  const members = items.filter((item) => item.source?.wave_id === wave && !isTerminal(item.status));
  if (members.length > 0) return members.map((item) => item.id);
  throw new InputError(`No unfinished item was imported in wave "${wave}". Name them with --ids.`);
}

function attach(
  item: Item,
  options: Partial<Record<string, string>> & { substrate: string },
): Item {
  return setRuntime(item, {
    substrate: options.substrate,
    thread_id: options.threadId,
    agent_id: options.agentId,
    row_id: options.rowId,
    output_ref: options.outputRef,
    last_event: options.lastEvent,
  });
}

function prove(item: Item, { proofState, command, evidenceRef }: ProofOptions, now: Date): Item {
  return setProof(item, { state: proofState, command, evidence_ref: evidenceRef }, now);
}

export function registerClaimCommands(st: Subcommands): void {
  st.changing('claim', 'claim ready items whose scopes overlap no other claim')
    .option('--ids <ids>', 'comma-separated ids', splitIds)
    .option('--wave <id>', 'the name of the wave; without --ids, claims that imported wave')
    .option(
      '--executor <executor>',
      executors.join(', '),
      (typed) => parseWord('known executor', typed, executors),
      'local',
    )
    .option('--owner <name>', 'who holds the claim (default: the actor)')
    .option('--lease-seconds <n>', 'how long a claim lasts', parseLease, defaultLeaseSeconds)
    .action(
      st.edit((items, options: ClaimOptions, now, { plan }) => {
        const ids = idsToClaim(items, options);
        const owner = options.owner || plan.author.actor;
        return {
          items: claim(items, { ...options, ids, owner, waveId: options.wave, now }),
          summary: `Claimed ${list(ids, 10)}.`,
        };
      }),
    );

  st.changingOne('heartbeat', 'renew the lease of a claim').action(
    st.editOne(
      (item, _, now) => heartbeat(item, now),
      ({ id }) => `Renewed the lease on ${id}.`,
    ),
  );

  st.changingOne('set-runtime', 'record where a claimed item runs, which starts it')
    .requiredOption('--substrate <substrate>', substrates.join(', '), (typed) =>
      parseWord('substrate', typed, substrates),
    )
    .option('--thread-id <id>', "the worker's thread")
    .option('--agent-id <id>', 'the worker')
    .option('--row-id <id>', 'its row in a batch')
    .option('--output-ref <ref>', 'where its output is')
    .option('--last-event <text>', 'what last happened (default: runtime_attached)')
    .action(st.editOne(attach, ({ id }) => `Set the runtime of ${id}.`));

  st.changingOne('set-proof', "record the outcome of an item's proof")
    .requiredOption('--proof-state <state>', proofStates.join(', '), (typed) =>
      parseWord('proof state', typed, proofStates),
    )
    .requiredOption('--command <command>', 'the command that was run')
    .option('--evidence-ref <ref>', 'where its output is')
    .action(st.editOne(prove, ({ id, proof }) => `Set the proof of ${id} to ${proof?.state}.`));

  st.changingOne('release', 'end a claim. An item in progress takes the status its proof earned')
    .option('--reason <text>', 'why, kept as the last event')
    .action(
      st.editOne(
        (item, { reason }: { reason?: string }) => release(item, reason),
        ({ id, status }) => `Released ${id}, which is ${status}.`,
      ),
    );

  st.changing('reclaim-stale', 'free the claims whose lease has run out')
    .option('--now <time>', 'the time to judge by (default: the clock)', parseTime)
    .action(
      st.edit((items, options: { now?: Date }, clock) => {
        const now = options.now ?? clock;
        const ids = items.filter((item) => isExpired(item, now)).map((item) => item.id);
        return {
          items: items.map((item) => (isExpired(item, now) ? reclaim(item) : item)),
          summary: ids.length > 0 ? `Reclaimed ${list(ids, 10)}.` : 'No lease has run out.',
        };
      }),
    );
}
