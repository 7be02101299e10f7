import { memoize } from '../../collections.js';
import { InputError } from '../../errors.js';
import { columnOf, type Table } from '../../text/csv.js';
import { parseJsonObject } from '../../text/json.js';
import { released, setProof } from './claims.js';
import { isTerminal, itemsById, type Item, type ProofState, type Status } from './item.js';

type MeshResult = ReturnType<typeof readMeshResults>[number];

const proofWords = new Map<string, ProofState | undefined>([
  ...['pass', 'passed', 'ok', 'success'].map((word) => [word, 'pass'] as const),
  ...['fail', 'failed', 'error'].map((word) => [word, 'fail'] as const),
  ...['skipped', 'not_run'].map((word) => [word, 'not_run'] as const),
  ...['', 'pending'].map((word) => [word, undefined] as const),
]);

const idColumns = ['task_id', 'item_id', 'id'];

export function readMeshResults(table: Table, name: string) {
  const indexOf = memoize((header: string) => columnOf(table, header));
  if (idColumns.every((header) => indexOf(header) < 0)) {
    throw new InputError(`${name} needs a column task_id, item_id or id to match rows to items.`);
  }

  return table.rows.map(({ line, cells }) => {
    /** From the first of these columns that the table has. */
    function cell(...headers: string[]): string | undefined {
      return textOf(cells[headers.map(indexOf).find((index) => index >= 0) ?? -1]);
    }
    const reported = parseJsonObject(cell('result_json', 'result') ?? '');
    const word = (cell('proof_status') ?? textOf(reported?.proof_status) ?? '').toLowerCase();
    if (!proofWords.has(word)) {
      throw new InputError(
        `${name}, line ${line}: "${word}" is not a proof status. Use pass, fail or skipped.`,
      );
    }
    const id = cell(...idColumns) ?? '';
    const decision = cell('decision') ?? textOf(reported?.decision);
    const evidence = cell('proof_evidence', 'proof_evidence_ref', 'summary');
    return {
      // A batch run with no id column numbers its rows, and the item's id is still among the inputs.
      id: /^row-\d+$/.test(id) ? (cell('task_id', 'id') ?? id) : id,
      rowId: cell('row_id', 'item_id', 'id'),
      event: decision ?? cell('status') ?? 'mesh_result_imported',
      /** Absent while the worker has not reported one. */
      proof: proofWords.get(word),
      evidence: evidence ?? textOf(reported?.proof_evidence),
      output: cell('output_ref', 'output_csv_path', 'worktree_path') ?? name,
    };
  });
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value.trim() || undefined : undefined;
}

/** Results for items that the plan does not have are passed over. */
export function applyMeshResults(
  items: readonly Item[],
  results: readonly MeshResult[],
  now: Date,
): Item[] {
  const byId = itemsById(items);
  for (const result of results) {
    const item = byId.get(result.id);
    if (item) byId.set(item.id, withResult(item, result, now));
  }
  return [...byId.values()];
}

function withResult(item: Item, result: MeshResult, now: Date): Item {
  const runtime = {
    ...item.runtime,
    substrate: 'spawn_agents_on_csv',
    row_id: result.rowId ?? item.runtime?.row_id,
    output_ref: result.output,
    last_event: result.event,
  };
  if (!result.proof) return { ...item, runtime };
  const status = statusAfter(item.status, result);
  const command = item.proof?.command || item.validation?.[0];
  const in_plan = item.in_plan && !isTerminal(status);
  const ended = { ...item, status, in_plan, runtime, claim: item.claim && released(item.claim) };
  return setProof(ended, { state: result.proof, command, evidence_ref: result.evidence }, now);
}

function statusAfter(status: Status, { event, proof }: MeshResult): Status {
  if (proof === 'fail' || /^reject(ed)?$/i.test(event)) return 'blocked';
  if (proof === 'pass') return 'completed';
  return status === 'in_progress' ? 'pending' : status;
}
