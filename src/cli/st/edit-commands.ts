import { InputError } from '../../errors.js';
import {
  addComment,
  deselect,
  nextId,
  parseDependencies,
  remove,
  select,
  splitIds,
  upsert,
} from '../../agents/plan/edits.js';
import {
  canonicalStatus,
  newItem,
  parseWord,
  priorities,
  statuses,
  type Item,
  type Priority,
  type Status,
} from '../../agents/plan/item.js';
import { splitScope } from '../../agents/plan/scope.js';
import { count } from '../../text/phrases.js';
import type { Subcommands } from './session.js';

function parseStatus(typed: string): Status {
  return parseWord('status', canonicalStatus(typed), statuses);
}

function parsePriority(typed: string): Priority {
  return parseWord('priority', typed, priorities);
}

function collect(value: string, earlier: string[] = []): string[] {
  return value.trim() === '' ? earlier : [...earlier, value.trim()];
}

function collectScope(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...splitScope(value)];
}

const dependencyHelp = 'comma-separated id or id:type';
const scopeHelp = 'paths and globs that the item may change (comma-separated or repeated)';
const validationHelp = 'a command that proves the item done (repeat for more)';

type AddOptions = Pick<Item, 'step'> & Partial<Item> & { backlogOnly?: boolean };

export function registerEditCommands(st: Subcommands): void {
  st.changing('add', 'add an item, or replace the one with the same id')
    .option('--id <id>', 'the id (default: the next st-NNN)')
    .requiredOption('--step <text>', 'what is to be done')
    .option('--status <status>', statuses.join(', '), parseStatus)
    .option('--priority <priority>', priorities.join(', '), parsePriority)
    .option('--deps <list>', dependencyHelp, parseDependencies)
    .option('--notes <text>', 'detail for whoever does it')
    .option('--scope <paths>', scopeHelp, collectScope)
    .option('--validation <command>', validationHelp, collect)
    .option('--backlog-only', 'keep it out of the mirrored plan')
    .action(
      st.edit((items, options: AddOptions) => {
        const { step, status, priority, deps, notes, scope, validation } = options;
        const fields = { step, status, priority, deps, notes, scope, validation };
        const id = options.id ?? nextId(items);
        if (/[,:]/.test(id)) {
          throw new InputError(`An id cannot hold "," or ":", which separate dependencies.`);
        }
        const item = newItem({ id, ...fields, in_plan: !options.backlogOnly });
        const verb = items.some((other) => other.id === item.id) ? 'Replaced' : 'Added';
        return { items: upsert(items, [item]), summary: `${verb} ${item.id}.` };
      }),
    );

  registerSelection(st);
  registerSetters(st);

  st.changingOne('add-comment', 'add a comment to an item')
    .requiredOption('--text <text>', 'the comment')
    .option('--author <name>', 'who says it (default: $ST_COMMENT_AUTHOR, then $USER)')
    .action(
      st.editOne(
        (item, { text, author }: { text: string; author?: string }, now, session) =>
          addComment(item, author || session.author, text, now),
        ({ id }) => `Added a comment to ${id}.`,
      ),
    );

  st.changingOne('remove', 'remove an item that nothing depends on').action(
    st.edit((items, { id }: { id: string }) => ({
      items: remove(items, id),
      summary: `Removed ${id}.`,
    })),
  );
}

function registerSelection(st: Subcommands): void {
  const commands = [
    ['select', 'bring items, and all they wait for, into the mirrored plan', select, 'Selected'],
    ['deselect', 'move items to the backlog', deselect, 'Deselected'],
  ] as const;
  for (const [name, description, apply, verb] of commands) {
    st.changing(name, description)
      .option('--ids <ids>', 'comma-separated ids', splitIds)
      .option('--status <status>', 'only items with this status', parseStatus)
      .option('--priority <priority>', 'only items with this priority', parsePriority)
      .action(
        st.edit((before, selector: Parameters<typeof apply>[1]) => {
          const items = apply(before, selector);
          const moved = items.filter((item, index) => item.in_plan !== before[index]?.in_plan);
          return { items, summary: `${verb} ${count(moved.length, 'item')}.` };
        }),
      );
  }
}

function registerSetters(st: Subcommands): void {
  function setter(field: string, value: string, help: string, parse: (typed: string) => unknown) {
    st.changingOne(`set-${field}`, `set the ${field} of an item`)
      .requiredOption(`--${field} <${value}>`, help, parse)
      .action(
        st.editOne(
          (_, options: Record<string, unknown>) => ({ [field]: options[field] }),
          ({ id }) => `Set the ${field} of ${id}.`,
        ),
      );
  }
  setter('status', 'status', statuses.join(', '), parseStatus);
  setter('priority', 'priority', priorities.join(', '), parsePriority);
  setter('deps', 'list', `${dependencyHelp}; "" for none`, parseDependencies);
  setter('notes', 'text', 'the new notes', String);
  setter('scope', 'paths', scopeHelp, collectScope);
  setter('validation', 'command', validationHelp, collect);
}
