import { createHash } from 'node:crypto';
import { InputError } from '../../../errors.js';
import { columnOf, formatCsv, headerKey, type Table } from '../../../text/csv.js';
import { list } from '../../../text/phrases.js';

/** The last columns of the output, in order, as they are for a row that has not run. */
const unstarted = {
  job_id: '',
  item_id: '',
  row_index: '',
  source_id: '',
  status: 'pending' as 'pending' | 'running' | 'completed' | 'failed',
  attempt_count: 0,
  last_error: '',
  result_json: '',
  reported_at: '',
  completed_at: '',
};
const jobColumns = Object.keys(unstarted) as (keyof typeof unstarted)[];

export type BatchItem = typeof unstarted & { cells: string[] };

export interface BatchRequest {
  table: Table;
  instruction: string;
  idColumn?: string;
  outputSchema?: unknown;
}

export interface Batch extends BatchRequest {
  /** Derived from the request, so that running the same batch again finds its earlier output. */
  id: string;
  items: BatchItem[];
}

export function createBatch(request: BatchRequest): Batch {
  const { table, instruction, idColumn, outputSchema } = request;
  if (instruction.trim() === '') throw new InputError('The instruction is blank. Say what to do.');
  const idIndex = idColumn === undefined ? -1 : columnOf(table, idColumn);
  if (idColumn !== undefined && idIndex < 0) {
    throw new InputError(`There is no column "${idColumn}". The CSV has ${list(table.headers)}.`);
  }

  const rows = table.rows.map(({ cells }) => cells);
  const id = uuidOf([table.headers.map(headerKey), rows, instruction, idIndex, outputSchema]);
  const freeId = idIssuer();
  const items = rows.map((cells, index): BatchItem => {
    const source_id = cells[idIndex]?.trim() ?? '';
    const item_id = freeId(source_id || `row-${index + 1}`);
    return { ...unstarted, job_id: id, item_id, row_index: String(index), source_id, cells };
  });
  return { ...request, id, items };
}

/** Repeats of `x` become `x-2`, `x-3`. */
function idIssuer(): (wanted: string) => string {
  const uses = new Map<string, number>();
  return (wanted) => {
    let id = wanted;
    let use = uses.get(wanted) ?? 1;
    while (uses.has(id)) id = `${wanted}-${++use}`;
    uses.set(id, 1).set(wanted, use);
    return id;
  };
}

function uuidOf(content: unknown): string {
  const hex = createHash('sha256').update(JSON.stringify(content)).digest('hex');
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-a$4-$5');
}

/** The input columns, then the job's. One that shares a name with those becomes `input_<name>`. */
export function formatBatch({ table, items }: Batch): string {
  const taken = new Set([...jobColumns, ...table.headers.map(headerKey)]);
  const headers = table.headers.map((header) => {
    if (!Object.hasOwn(unstarted, headerKey(header))) return header;
    let renamed = header;
    while (taken.has(headerKey(renamed))) renamed = `input_${renamed}`;
    return renamed;
  });
  const rows = items.map((item) => [...item.cells, ...jobColumns.map((name) => `${item[name]}`)]);
  return formatCsv([[...headers, ...jobColumns], ...rows]);
}

/** The batch with the progress that `output` records; `undefined` if that is another batch's. */
export function resumeBatch(batch: Batch, output: Table): Batch | undefined {
  function cellOf(cells: readonly string[], column: string): string {
    return cells[columnOf(output, column)] ?? '';
  }
  if (columnOf(output, 'job_id') < 0) return undefined;
  if (output.rows.some(({ cells }) => cellOf(cells, 'job_id') !== batch.id)) return undefined;

  const earlier = new Map(output.rows.map(({ cells }) => [cellOf(cells, 'row_index'), cells]));
  const items = batch.items.map((item): BatchItem => {
    const cells = earlier.get(item.row_index) ?? [];
    const kept =
      cellOf(cells, 'status') === 'completed'
        ? ['status', 'result_json', 'reported_at', 'completed_at']
        : ['last_error'];
    const progress = Object.fromEntries(kept.map((column) => [column, cellOf(cells, column)]));
    return { ...item, ...progress, attempt_count: Number(cellOf(cells, 'attempt_count')) || 0 };
  });
  return { ...batch, items };
}
