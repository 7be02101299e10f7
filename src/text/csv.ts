import { CsvError, parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { InputError } from '../errors.js';
import { decode, normalize } from './decode.js';
import { count } from './phrases.js';

export interface Row {
  /** The line of the file on which the row ends. */
  line: number;
  cells: string[];
}

export interface Table {
  headers: string[];
  rows: Row[];
  /** Guesses that the reader made, for the user to check. */
  warnings: string[];
}

const delimiters = [',', ';', '\t', '|'];

/** How a cell starts when a spreadsheet would run it, or would once its guards are gone. */
const formula = /^'*\s*[=+\-@\t\r＝＋－＠]/;

/** Runs of high bytes mean another script's code page; the pair means damaged UTF-8. */
const notWestern = /[\x80-\xFF]{4}|[\xC2\xC3][\x80-\xBF]/;

/** Reads CSV as spreadsheets save it. `name` is how errors refer to the file. */
export function parseCsv(bytes: Buffer, name: string): Table {
  const { text, warnings } = csvText(bytes, name);
  const declared = /^"?sep=(.)"?\n/i.exec(text);
  const body = declared ? text.slice(declared[0].length - 1) : text;
  const [header, ...rows] = records(body, declared?.[1] ?? detectDelimiter(body), name);
  if (!header) throw new InputError(`${name} is empty. Its first row must name the columns.`);

  // Spreadsheets pad every row to the widest cell that was ever touched.
  const width = header.cells.findLastIndex((cell) => cell !== '') + 1;
  const headers = header.cells.slice(0, width).map((cell) => cell.trim());
  for (const { line, cells } of rows) {
    if (cells.length >= width && cells.slice(width).every((cell) => cell === '')) continue;
    throw new InputError(
      `${name}, line ${line}: ${count(cells.length, 'cell')}, but line ${header.line} names ` +
        `${count(width, 'column')}. Start with the header row, and quote cells that hold the separator.`,
    );
  }
  checkHeaders(headers, `${name}, line ${header.line}`);
  const trimmed = rows.map(({ line, cells }) => ({ line, cells: cells.slice(0, width) }));
  return { headers, rows: trimmed, warnings };
}

function csvText(bytes: Buffer, name: string): { text: string; warnings: string[] } {
  const decoded = decode(bytes);
  if (!decoded) throw new InputError(`${name} is not text. Save it as CSV (UTF-8).`);
  const legacy = decoded.encoding === 'latin1';
  const foreign = legacy ? decoded.text.search(notWestern) : -1;
  if (foreign >= 0) {
    const line = decoded.text.slice(0, foreign).split('\n').length;
    throw new InputError(`${name}, line ${line}: unknown encoding. Save the file as CSV (UTF-8).`);
  }
  // Unless it streams, Node 20 decodes this code page as Latin-1 and loses the curly quotes.
  const text = legacy
    ? new TextDecoder('windows-1252').decode(bytes, { stream: true })
    : decoded.text;
  const warning = `${name} is not UTF-8 and was read as Windows-1252. If that is wrong, save it as CSV (UTF-8).`;
  return { text: normalize(text), warnings: legacy ? [warning] : [] };
}

function detectDelimiter(text: string): string {
  const header = /^.*\S.*$/m.exec(text.slice(0, 65_536).replace(/"[^"]*"/g, '""'))?.[0] ?? '';
  const counts = delimiters.map((delimiter) => header.split(delimiter).length);
  return delimiters[counts.indexOf(Math.max(...counts))] ?? ',';
}

function records(text: string, delimiter: string, name: string): Row[] {
  const rows: Row[] = [];
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      on_record: (cells: string[], { lines }) => {
        if (cells.some((cell) => cell !== ''))
          rows.push({ line: lines, cells: cells.map(unguard) });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(
      `${name}, line ${(rows.at(-1)?.line ?? 0) + 1}: a quoted cell does not end where it should. ` +
        'Close the quote, and double any quote inside a cell.',
    );
  }
  return rows;
}

function checkHeaders(headers: readonly string[], where: string): void {
  const seen = new Set<string>();
  for (const [index, header] of headers.entries()) {
    if (header === '') throw new InputError(`${where}: column ${index + 1} needs a name.`);
    if (seen.has(headerKey(header))) {
      throw new InputError(`${where}: the column "${header}" appears twice. Rename one.`);
    }
    seen.add(headerKey(header));
  }
}

/** `Proof Command` and `proof_command` are the same column. */
export function headerKey(header: string): string {
  return header
    .normalize()
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, '_');
}

/** -1 when there is no such column. */
export function columnOf({ headers }: Pick<Table, 'headers'>, name: string): number {
  return headers.findIndex((header) => headerKey(header) === headerKey(name));
}

function guard(cell: string): string {
  return formula.test(cell) ? `'${cell}` : cell;
}

function unguard(cell: string): string {
  return cell.startsWith("'") && formula.test(cell) ? cell.slice(1) : cell;
}

/** A cell that would act as a formula gets a leading apostrophe, which `parseCsv` takes off again. */
export function formatCsv(rows: readonly (readonly string[])[]): string {
  return stringify(
    rows.map((cells) => cells.map(guard)),
    { quoted_match: /[;|\t\r]|^\s|\s$/ },
  );
}
