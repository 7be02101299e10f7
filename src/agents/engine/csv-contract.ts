import { InputError } from '../../errors.js';
import { columnOf, formatCsv, parseCsv, type Table } from '../../text/csv.js';
import { list } from '../../text/phrases.js';
import { unitColumns, type Unit } from './slice.js';

const preparedColumns = ['id', 'decision', 'proof_status', 'failure_code', 'notes'];
const preparedCells = ['queued', 'pending', '', ''];

export function waveCsv(units: readonly Unit[]): string {
  return formatCsv([unitColumns, ...units.map((unit) => unitColumns.map((name) => unit[name]))]);
}

/** The output CSV of a wave that has not run yet. Throws unless `table` has a wave's columns. */
export function preparedCsv(table: Table, name: string): string {
  const missing = unitColumns.filter((column) => columnOf(table, column) < 0);
  if (missing.length > 0) {
    throw new InputError(
      `${name} lacks the required ${missing.length > 1 ? 'headers' : 'header'} ${list(missing)}. ` +
        '`sounding mesh wave` writes a file that has them all.',
    );
  }
  const id = columnOf(table, 'id');
  const rows = table.rows.map(({ cells }) => [cells[id] ?? '', ...preparedCells]);
  return formatCsv([preparedColumns, ...rows]);
}

/** Whether overwriting this output would lose anything. */
export function holdsResults(bytes: Buffer): boolean {
  if (bytes.toString().trim() === '') return false;
  try {
    const { headers, rows } = parseCsv(bytes, 'output');
    if (headers.join() !== preparedColumns.join()) return true;
    return rows.some(({ cells }) => cells.slice(1).join() !== preparedCells.join());
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}
