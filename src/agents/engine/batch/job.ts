import { createHash } from 'node:crypto';
import { InputError } from '../../../errors.js';
import { columnOf, formatCsv, headerKey, type Table } from '../../../text/csv.js';
import { list } from '../../../text/phrases.js';

const jobColumns = [
  'job_id',
  'item_id',
  'row_index',
  'source_id',
  'status',
  'attempt_count',
  'last_error',
  'result_json',
  'reported_at',
  'completed_at',
];

export interface BatchItem {
  id: string;
  sourceId: string;
  cells: string[];
  status: 'pending' | 'running' | 'completed' | 'failed';
  attempts: number;
  lastError: string;
  resultJson: string;
  reportedAt: string;
  completedAt: string;
}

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

  const freeId = idIssuer();
  const items = table.rows.map(({ cells }, index): BatchItem => {
    const sourceId = cells[idIndex]?.trim() ?? '';
    return {
      id: freeId(sourceId || `row-${index + 1}`),
      sourceId,
      cells,
      status: 'pending',
      attempts: 0,
      lastError: '',
      resultJson: '',
      reportedAt: '',
      completedAt: '',
    };
  });
  const rows = items.map((item) => item.cells);
  const id = uuidOf([table.headers.map(headerKey), rows, instruction, idIndex, outputSchema]);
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
export function formatBatch({ id, table, items }: Batch): string {
  const taken = new Set([...jobColumns, ...table.headers.map(headerKey)]);
  const headers = table.headers.map((header) => {
    if (!jobColumns.includes(headerKey(header))) return header;
    let renamed = header;
    while (taken.has(headerKey(renamed))) renamed = `input_${renamed}`;
    return renamed;
  });
  const rows = items.map((item, index) => [
    ...item.cells,
    id,
    item.id,
    String(index),
    item.sourceId,
    item.status,
    String(item.attempts),
    item.lastError,
    item.resultJson,
    item.reportedAt,
    item.completedAt,
  ]);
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
  const items = batch.items.map((item, index): BatchItem => {
    const cells = earlier.get(String(index)) ?? [];
    const attempts = Number(cellOf(cells, 'attempt_count')) || 0;
    if (cellOf(cells, 'status') !== 'completed') {
      return { ...item, attempts, lastError: cellOf(cells, 'last_error') };
    }
    return {
      ...item,
      status: 'completed',
      attempts,
      resultJson: cellOf(cells, 'result_json'),
      reportedAt: cellOf(cells, 'reported_at'),
      completedAt: cellOf(cells, 'completed_at'),
    };
  });
  return { ...batch, items };
}
