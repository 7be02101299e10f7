export interface Column {
  name: string;
  line: number;
  type: string;
  /** Rows cannot go without a value. */
  required: boolean;
  hasDefault: boolean;
  unique?: boolean;
}

/** A `noun` is SQL's own word for the thing, such as `table` or `foreign key`. */
export type DatabaseFact =
  | { kind: 'created' | 'constraint-added'; noun: string; columns: readonly string[] }
  | { kind: 'redefined'; noun: string }
  | { kind: 'dropped'; noun: string; holdsData: boolean }
  | { kind: 'replaced'; noun: string; type?: string }
  | { kind: 'renamed'; to: string }
  | { kind: 'column-added'; type: string; needsValue: boolean }
  | { kind: 'column-dropped' | 'rows-updated' }
  | { kind: 'column-retyped'; before?: string; after: string; narrows: boolean }
  | { kind: 'nullability'; required: boolean }
  | { kind: 'constraint-dropped'; noun: string; name?: string }
  | { kind: 'values-added' | 'values-removed'; values: string[] }
  | { kind: 'rows-deleted'; all: boolean };

/** One thing that a migration does, or a schema declares. */
export interface Operation {
  name: string;
  change: 'added' | 'removed' | 'changed';
  fact: DatabaseFact;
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
  const fact = { kind: 'created', noun, columns: columns.map((column) => column.name) } as const;
  return { name, change: 'added', fact, columns, noun };
}

export function drop(noun: string, name: string): Operation {
  const destructive = ['table', 'schema', 'database'].includes(noun);
  const breaking = !['index', 'constraint', 'trigger'].includes(noun);
  const fact = { kind: 'dropped', noun, holdsData: destructive } as const;
  return { name, change: 'removed', fact, destructive, breaking };
}

export function rename(name: string, to: string): Operation {
  return { name, change: 'changed', fact: { kind: 'renamed', to }, breaking: true, renamedTo: to };
}

function onTable(table: string, fact: DatabaseFact): Operation {
  return { name: table, table, change: 'changed', fact };
}

function onColumn(table: string, column: string, fact: DatabaseFact): Operation {
  return { ...onTable(table, fact), name: `${table}.${column}` };
}

export function addColumn(table: string, { name, type, required, hasDefault }: Column): Operation {
  const breaking = required && !hasDefault;
  const step = onColumn(table, name, { kind: 'column-added', type, needsValue: breaking });
  return { ...step, change: 'added', breaking, after: type };
}

export function dropColumn(table: string, column: string): Operation {
  const step = onColumn(table, column, { kind: 'column-dropped' });
  return { ...step, change: 'removed', breaking: true, destructive: true };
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
  const narrows = growth < 0;
  const step = onColumn(table, column, { kind: 'column-retyped', before, after, narrows });
  return { ...step, breaking: growth !== 1, destructive: narrows, before, after };
}

export function requireValue(table: string, column: string, required: boolean): Operation {
  return { ...onColumn(table, column, { kind: 'nullability', required }), breaking: required };
}

export function constrain(table: string, noun: string, columns: readonly string[]): Operation {
  return onTable(table, { kind: 'constraint-added', noun, columns });
}

export function unconstrain(table: string, noun: string, name?: string): Operation {
  return onTable(table, { kind: 'constraint-dropped', noun, name });
}

export function deleteRows(table: string, all: boolean): Operation {
  return { ...onTable(table, { kind: 'rows-deleted', all }), destructive: true, onRows: true };
}

export function updateRows(table: string): Operation {
  return { ...onTable(table, { kind: 'rows-updated' }), onRows: true };
}
