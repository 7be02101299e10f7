import { InputError } from '../../errors.js';
import { columnOf, type Table } from '../../text/csv.js';
import { parseJsonObject } from '../../text/json.js';
import { released, setProof } from './claims.js';
import { isTerminal, itemsById, type Item, type ProofState, type Status } from './item.js';

export interface MeshResult {
  id: string;
  rowId?: string;
  /** The worker's decision, or else the state of its job. */
  event: string;
  /** Absent while the worker has not reported one. */
  proof?: ProofState;
  evidence?: string;
  output: string;
}

const proofWords = new Map<string, ProofState | undefined>([
  ...['pass', 'passed', 'ok', 'success'].map((word) => [word, 'pass'] as const),
  ...['fail', 'failed', 'error'].map((word) => [word, 'fail'] as const),
  ...['skipped', 'not_run'].map((word) => [word, 'not_run'] as const),
  ...['', 'pending'].map((word) => [word, undefined] as const),
]);

export function readMeshResults(table: Table, name: string): MeshResult[] {
  function column(...names: string[]): (cells: string[]) => string | undefined {
    const index = names.map((header) => columnOf(table, header)).find((found) => found >= 0);
    return (cells) => cells[index ?? -1]?.trim() || undefined;
  }
  if (['task_id', 'item_id', 'id'].every((header) => columnOf(table, header) < 0)) {
    throw new InputError(`${name} needs a column task_id, item_id or id to match rows to items.`);
  }
  const read = {
    item: column('task_id', 'item_id', 'id'),
    ownId: column('task_id', 'id'),
    row: column('row_id', 'item_id', 'id'),
    decision: column('decision'),
    status: column('status'),
    proof: column('proof_status'),
    evidence: column('proof_evidence', 'proof_evidence_ref', 'summary'),
    output: column('output_ref', 'output_csv_path', 'worktree_path'),
    result: column('result_json', 'result'),
  };

  return table.rows.map(({ line, cells }) => {
    const reported = parseJsonObject(read.result(cells) ?? '');
    const word = (read.proof(cells) ?? textOf(reported?.proof_status) ?? '').toLowerCase();
    if (!proofWords.has(word)) {
      throw new InputError(
        `${name}, line ${line}: "${word}" is not a proof status. Use pass, fail or skipped.`,
      );
    }
    const id = read.item(cells) ?? '';
    const decision = read.decision(cells) ?? textOf(reported?.decision) ?? read.status(cells);
    return {
      // A batch run with no id column numbers its rows, and the item's id is still among the inputs.
      id: /^row-\d+$/.test(id) ? (read.ownId(cells) ?? id) : id,
      rowId: read.row(cells),
      event: decision ?? 'mesh_result_imported',
      proof: proofWords.get(word),
      evidence: read.evidence(cells) ?? textOf(reported?.proof_evidence),
      output: read.output(cells) ?? name,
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
