import * as operation from '../../readers/operations.js';
import type { Column, Operation } from '../../readers/operations.js';
import { splitAt, tokenize, written, type Token } from '../tokens.js';

// A repository does not say which dialect its SQL is in, and a parser for one rejects the others.
// So this reads only the statements that change a schema, in the forms that the dialects share.

const lexemes =
  /(?<skip>--[^\n]*|^[ \t]*#[^\n]*|\/\*[^]*?(?:\*\/|(?![^])))|\$(\w*)\$[^]*?(?:\$\2\$|(?![^]))|'[^']*(?:''[^']*)*'|"[^"]*"|`[^`]*`|\[[A-Za-z_][\w ]*\]|[\p{L}\w$]+|\S/gmu;
const columnTrait =
  /^(not|null|default|primary|unique|references|check|constraint|generated|auto_?increment|identity|collate|comment|after|first|using|on)$/i;
const tableTrait = /^(constraint|primary|foreign|unique|check|exclude|like|fulltext|spatial)$/i;
/** What else may follow a comma in `ALTER TABLE`: another verb, or a table option. */
const otherStep =
  /^(alter|rename|change|set|reset|enable|disable|validate|force|no|owner to|cluster on|inherit|replica identity|convert to|order by|default|character set|collate|algorithm|lock|engine|auto_increment|with|without)\b|^\w+ ?[=']/i;

function unquoted(token: Token | undefined): string {
  return token?.text.replace(/^["'`[]|["'`\]]$/g, '') ?? '';
}

class Cursor {
  constructor(public rest: readonly Token[]) {}

  /** Consumes the first of `phrases` that comes next. */
  take(...phrases: string[]): string | undefined {
    const found = phrases.find((phrase) =>
      phrase.split(' ').every((word, index) => this.rest[index]?.text.toLowerCase() === word),
    );
    if (found) this.rest = this.rest.slice(found.split(' ').length);
    return found;
  }

  /** Consumes a name, leaving off the default schema. */
  name(): string {
    this.take('if not exists', 'if exists');
    this.take('only');
    const parts: string[] = [];
    do {
      parts.push(unquoted(this.rest[0]));
      this.rest = this.rest.slice(1);
    } while (this.take('.'));
    return parts.join('.').replace(/^(public|dbo)\./, '');
  }

  /** The comma-separated items of the next bracket. */
  bracket(): Token[][] {
    return splitAt(this.rest.find(({ text }) => text === '(')?.inside ?? [], ',');
  }

  type(): string {
    const end = this.rest.findIndex(({ text }) => columnTrait.test(text));
    return written(this.rest.slice(0, end < 0 ? undefined : end));
  }
}

function columnOf(cursor: Cursor): Column {
  const line = cursor.rest[0]?.line ?? 1;
  const name = cursor.name();
  const traits = written(cursor.rest);
  return {
    name,
    line,
    type: cursor.type(),
    required: /\b(not null|primary key)\b/i.test(traits),
    hasDefault: /\b(default|generated|identity|auto_?increment|\w*serial)\b/i.test(traits),
    unique: /\bunique\b/i.test(traits),
  };
}

/** `key` and `index` can also name a column: `key varchar(20)` against `key by_name (name)`. */
function isColumn([first, ...rest]: readonly Token[]): boolean {
  if (/^(period for|system versioning|partition \()$/i.test(`${first?.text} ${rest[0]?.text}`))
    return false;
  if (!/^(key|index)$/i.test(first?.text ?? '')) return !tableTrait.test(first?.text ?? '');
  return !rest.slice(0, 2).some(({ inside }) => inside && !/^\d/.test(inside[0]?.text ?? ''));
}

function namesIn(cursor: Cursor): string[] {
  return cursor.bracket().map(([first]) => unquoted(first));
}

function alterColumn(table: string, cursor: Cursor): Operation[] {
  const column = cursor.name();
  const nullability = cursor.take('set not null', 'drop not null');
  if (nullability) return [operation.requireValue(table, column, nullability.startsWith('set'))];
  if (!cursor.take('set data type', 'type') && cursor.take('set', 'drop', 'add')) return [];
  return [operation.retype(table, column, cursor.type())];
}

/** Gives each item of a list its verb: `ADD (a int, b int)` in MySQL, `DROP COLUMN a, b` in SQL Server. */
function stepsOf(tokens: readonly Token[]): Token[][] {
  let carried: Token[] = [];
  return splitAt(tokens, ',').flatMap((item) => {
    const cursor = new Cursor(item);
    const verb = cursor.take('add', 'drop', 'modify');
    const noun = cursor.take('column', 'constraint');
    if (!verb) {
      if (otherStep.test(written(item.slice(0, 3)))) carried = [];
      return [[...carried.slice(0, noun ? 1 : 2), ...item]];
    }
    const lead = item.slice(0, noun ? 2 : 1);
    // A bare `DROP` carries nothing: `DROP PARTITION a, b` names no column.
    carried = verb === 'drop' && noun ? lead : item.slice(0, Number(verb === 'add'));
    const listed = cursor.rest[0]?.inside;
    return listed ? splitAt(listed, ',').map((each) => [...lead, ...each]) : [item];
  });
}

function alteration(table: string, cursor: Cursor): Operation[] {
  const verb = cursor.take('add', 'drop', 'rename', 'alter', 'modify', 'change');
  const isOnColumn = cursor.take('column') !== undefined;
  if (verb === 'add') {
    if (isOnColumn || isColumn(cursor.rest)) return [operation.addColumn(table, columnOf(cursor))];
    if (cursor.take('period for', 'system versioning', 'partition')) return [];
    if (cursor.take('constraint')) cursor.name();
    const kind = cursor.take('primary key', 'foreign key', 'unique', 'check') ?? 'index';
    const noun = /^(unique|check)$/.test(kind) ? `${kind} constraint` : kind;
    return [operation.constrain(table, noun, kind === 'check' ? [] : namesIn(cursor))];
  }
  const constraint = isOnColumn
    ? undefined
    : cursor.take('constraint', 'primary key', 'foreign key', 'index', 'key', 'check', 'partition');
  if (verb === 'drop' && constraint)
    return [operation.unconstrain(table, constraint, cursor.name())];
  if (!verb || constraint || cursor.take('period for', 'system versioning')) return [];
  if (verb === 'drop') return [operation.dropColumn(table, cursor.name())];
  if (verb === 'alter' || verb === 'modify') return alterColumn(table, cursor);
  if (cursor.take('to', 'as')) return [operation.rename(table, cursor.name())];
  const from = cursor.name();
  cursor.take('to');
  const to = cursor.name();
  return [
    from === to
      ? operation.retype(table, to, cursor.type())
      : operation.rename(`${table}.${from}`, `${table}.${to}`),
  ];
}

const nouns = [
  'table',
  'materialized view',
  'view',
  'index',
  'schema',
  'database',
  'type',
  'function',
  'procedure',
  'trigger',
];

function creation(cursor: Cursor): Operation[] {
  const replaces = cursor.take('or replace');
  const isUnique = cursor.take('unique');
  cursor.take('unlogged', 'virtual', 'external');
  const noun = cursor.take(...nouns);
  if (noun === 'index') {
    cursor.rest = cursor.rest.slice(cursor.rest.findIndex(({ text }) => /^on$/i.test(text)) + 1);
    return [
      operation.constrain(cursor.name(), isUnique ? 'unique index' : 'index', namesIn(cursor)),
    ];
  }
  const name = cursor.name();
  if (!noun) return [];
  if (replaces) return [{ name, change: 'changed', fact: { kind: 'redefined', noun } }];
  const isEnum = cursor.take('as enum');
  const hasColumns = (noun === 'table' || isEnum) && cursor.rest[0]?.text === '(';
  const columns = hasColumns ? cursor.bracket().filter(isColumn) : [];
  return [
    operation.create(
      isEnum ? 'enum' : noun,
      name,
      columns.map((it) => columnOf(new Cursor(it))),
    ),
  ];
}

function operationsOf(cursor: Cursor): Operation[] {
  function eachName(make: (name: string) => Operation): Operation[] {
    return splitAt(cursor.rest, ',').map((tokens) => make(new Cursor(tokens).name()));
  }

  if (cursor.take('create')) return creation(cursor);
  if (cursor.take('alter table')) {
    const table = cursor.name();
    return stepsOf(cursor.rest).flatMap((tokens) => alteration(table, new Cursor(tokens)));
  }
  if (cursor.take('drop')) {
    const noun = cursor.take(...nouns);
    cursor.take('concurrently');
    return noun ? eachName((name) => operation.drop(noun, name)) : [];
  }
  if (cursor.take('rename table')) {
    const from = cursor.name();
    return cursor.take('to') ? [operation.rename(from, cursor.name())] : [];
  }
  if (cursor.take('truncate table', 'truncate'))
    return eachName((name) => operation.deleteRows(name, true));
  if (cursor.take('delete from'))
    return [operation.deleteRows(cursor.name(), cursor.rest.length === 0)];
  return cursor.take('update') ? [operation.updateRows(cursor.name())] : [];
}

/** What each statement of `text` does to a schema or its rows. */
export function readStatements(text: string): (Operation & { line: number })[] {
  return splitAt(tokenize(text, lexemes), ';', 'GO').flatMap((tokens) =>
    operationsOf(new Cursor(tokens)).map((it) => ({ ...it, line: tokens[0]?.line ?? 1 })),
  );
}
