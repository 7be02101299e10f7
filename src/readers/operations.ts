import { code, codes } from './written.js';

export interface Column {
  name: string;
  line: number;
  type: string;
  /** Rows cannot go without a value. */
  required: boolean;
  hasDefault: boolean;
  unique?: boolean;
}

/** One thing that a migration does, or a schema declares. */
export interface Operation {
  name: string;
  change: 'added' | 'removed' | 'changed';
  detail: string;
  breaking?: boolean;
  destructive?: boolean;
  renamedTo?: string;
  before?: string;
  after?: string;
  /** The table that it concerns. */
  table?: string;
  /** Present when it creates a table or an enum. */
  columns?: Column[];
  noun?: string;
  /** It changes the rows and leaves the schema as it is. */
  onRows?: boolean;
}

export type Step = Operation & {
  line: number;
  /** In a migration, which runs once; otherwise in a schema, which states how things are. */
  migrates: boolean;
  reversible?: boolean;
};

export function create(noun: string, name: string, columns: Column[] = []): Operation {
  const names = columns.map((column) => column.name);
  const detail = `is a new ${noun}${names.length > 0 ? ` with ${codes(names, 5)}` : ''}`;
  return { name, change: 'added', detail, columns, noun };
}

export function drop(noun: string, name: string): Operation {
  const destructive = /^(table|schema|database)$/.test(noun);
  const detail = destructive ? 'is dropped, with all its data' : `is dropped (${noun})`;
  return {
    name,
    change: 'removed',
    detail,
    destructive,
    breaking: !/^(index|constraint|trigger)$/.test(noun),
  };
}

export function rename(name: string, renamedTo: string): Operation {
  return {
    name,
    change: 'changed',
    detail: `is renamed to ${code(renamedTo)}`,
    breaking: true,
    renamedTo,
  };
}

export function addColumn(table: string, column: Column): Operation {
  const breaking = column.required && !column.hasDefault;
  const type = column.type ? `${code(column.type)} ` : '';
  const detail = breaking
    ? `is a new required ${type}column with no default`
    : `is a new ${type}column`;
  return {
    name: `${table}.${column.name}`,
    table,
    change: 'added',
    detail,
    breaking,
    after: column.type,
  };
}

export function dropColumn(table: string, column: string): Operation {
  const detail = 'is dropped, with its data';
  return {
    name: `${table}.${column}`,
    table,
    change: 'removed',
    detail,
    breaking: true,
    destructive: true,
  };
}

function lengthOf(type: string): number | undefined {
  if (!/char|text|string/i.test(type)) return undefined;
  return Number(/\d+/.exec(type)?.[0] ?? Infinity);
}

function rankOf(type: string): number | undefined {
  const rank = [/^small/i, /^int(eger)?\b/i, /^big/i].findIndex((size) => size.test(type));
  return rank < 0 ? undefined : rank;
}

/** Positive when every old value fits the new type, negative when some may not, else `NaN`. */
function growthOf(before: string | undefined, after: string): number {
  if (before === undefined) return /^text$/i.test(after) ? 1 : NaN;
  for (const sizeOf of [lengthOf, rankOf]) {
    const [was, is] = [sizeOf(before), sizeOf(after)];
    if (was !== undefined && is !== undefined) return is >= was ? 1 : -1;
  }
  return NaN;
}

export function retype(table: string, column: string, after: string, before?: string): Operation {
  const growth = growthOf(before, after);
  const from = before ? ` from ${code(before)}` : '';
  return {
    name: `${table}.${column}`,
    table,
    change: 'changed',
    detail: `${growth < 0 ? 'is narrowed' : 'changes type'}${from} to ${code(after)}`,
    breaking: growth !== 1,
    destructive: growth < 0,
    before,
    after,
  };
}

export function requireValue(table: string, column: string, required: boolean): Operation {
  const detail = required ? 'may no longer be null' : 'may now be null';
  return { name: `${table}.${column}`, table, change: 'changed', detail, breaking: required };
}

export function constrain(table: string, noun: string, columns: readonly string[]): Operation {
  const detail = `gets ${/^i/.test(noun) ? 'an' : 'a'} ${noun}${columns.length > 0 ? ` on ${codes(columns)}` : ''}`;
  return { name: table, table, change: 'changed', detail };
}

export function unconstrain(table: string, constraint: string): Operation {
  return { name: table, table, change: 'changed', detail: `loses ${constraint}` };
}

export function deleteRows(table: string, all: boolean): Operation {
  const detail = all ? 'loses all its rows' : 'has rows deleted';
  return { name: table, table, change: 'changed', detail, destructive: true, onRows: true };
}

export function updateRows(table: string): Operation {
  return { name: table, table, change: 'changed', detail: 'has rows rewritten', onRows: true };
}
