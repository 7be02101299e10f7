import { readStatements } from '../../formats/sql/statements.js';
import * as operation from '../../readers/operations.js';
import type { Column, Operation, Step } from '../../readers/operations.js';
import { oneLine } from '../../readers/written.js';
import { codeReader } from '../program/side.js';
import {
  definitionIn,
  definitionOf,
  enclosing,
  isTrue,
  itemsOf,
  literalOf,
  literalsOf,
  optionOf,
  termsIn,
  type Term,
} from '../program/term.js';

function typeOf(term: Term | undefined): string | undefined {
  return term && oneLine(term.source).replace(/^(\w+\.)+|\(\)$|length=/g, '');
}

function columnOf(column: Term): Column {
  return {
    name: literalOf(column.items[0]) ?? column.items[0]?.source ?? '',
    line: column.line,
    type: typeOf(column.items[1]) ?? '',
    required: optionOf(column, 'nullable')?.source === 'False',
    hasDefault: column.named.has('server_default'),
  };
}

/** The arguments of a call on `op`; one on a batch is given the table that its `with` opened. */
function argumentsOf(call: Term): Term[] {
  if (call.owner?.name === 'op') return [...call.items];
  let block = enclosing(call, 'other');
  while (block && !/^with\b.*\bbatch_alter_table\(/.test(block.source))
    block = enclosing(block, 'other');
  const table = block && termsIn(block).find(({ name }) => name === 'batch_alter_table')?.items[0];
  if (!table) return [];
  return call.items.toSpliced(call.name.endsWith('_column') ? 0 : 1, 0, table);
}

function nameOf(term: Term | undefined): string {
  if (!term) return '';
  const value = term.kind === 'name' ? definitionOf(term)?.value : term;
  // `op.f('ix_name')` and `sa.text('…')`
  return literalOf(value?.kind === 'call' ? value.items[0] : value) ?? term.source;
}

function alterColumn(call: Term, table: string, column: string): Operation[] {
  const [type, nullable] = [typeOf(optionOf(call, 'type_')), optionOf(call, 'nullable')];
  const renamed = literalOf(optionOf(call, 'new_column_name'));
  return [
    ...(renamed ? [operation.rename(`${table}.${column}`, `${table}.${renamed}`)] : []),
    ...(type
      ? [operation.retype(table, column, type, typeOf(optionOf(call, 'existing_type')))]
      : []),
    ...(nullable ? [operation.requireValue(table, column, !isTrue(nullable))] : []),
  ];
}

function operationsOf(call: Term): Operation[] {
  const given = argumentsOf(call);
  if (given.length === 0) return [];
  const [first, second] = [
    nameOf(given[0]),
    nameOf(given[1] ?? optionOf(call, 'table_name', 'column_name')),
  ];
  const columns = given.filter((it) => it.kind === 'call' && it.name === 'Column').map(columnOf);
  const covered = literalsOf(itemsOf(given.find(({ kind }) => kind === 'list')));
  switch (call.name) {
    case 'create_table':
      return [operation.create('table', first, columns)];
    case 'drop_table':
      return [operation.drop('table', first)];
    case 'rename_table':
      return [operation.rename(first, second)];
    case 'add_column':
      return columns.map((column) => operation.addColumn(first, column));
    case 'drop_column':
      return [operation.dropColumn(first, second)];
    case 'alter_column':
      return alterColumn(call, first, second);
    case 'create_index':
      return [
        operation.constrain(
          second,
          isTrue(optionOf(call, 'unique')) ? 'unique index' : 'index',
          covered,
        ),
      ];
    case 'create_foreign_key':
    case 'create_primary_key':
    case 'create_unique_constraint':
    case 'create_check_constraint':
      return [operation.constrain(second, call.name.split('_').slice(1).join(' '), covered)];
    case 'drop_index':
      return [operation.drop('index', first)];
    case 'drop_constraint':
      return [operation.unconstrain(second, 'constraint', first === 'None' ? undefined : first)];
    case 'execute':
      return readStatements(first);
    default:
      return [];
  }
}

/** The calls that `name` makes, itself or through the file's other functions. */
function callsFrom(root: Term, name: string, seen = new Set<string>()): Term[] {
  const routine = seen.has(name) ? undefined : definitionIn(root, name);
  seen.add(name);
  const calls =
    routine?.kind === 'function' ? termsIn(routine).filter(({ kind }) => kind === 'call') : [];
  return calls.flatMap((call) => (call.owner ? call : callsFrom(root, call.name, seen)));
}

export const alembic = codeReader(/^def upgrade\(/m, ({ root }): Step[] => {
  const reversible = callsFrom(root, 'downgrade').length > 0;
  return callsFrom(root, 'upgrade')
    .flatMap(operationsWithLine)
    .map((step) => ({ ...step, migrates: true, reversible }));
});

function operationsWithLine(call: Term) {
  return operationsOf(call).map((it) => ({ ...it, line: call.line }));
}
