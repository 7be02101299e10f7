import { unique } from '../../collections.js';
import { isRecord } from '../../text/json.js';
import { list, words } from '../../text/phrases.js';
import { nearest } from '../../text/suggest.js';

/** What planners call the tasks that a task waits for. */
const dependencyKeys = new Set('deps depends_on depends dependencies blocked_by needs'.split(' '));

/** `relatedTo` and `Related-To` are `related_to`. */
function snakeCase(key: string): string {
  return words(key).join('_');
}

/** `a, b` names two tasks. */
function listOf(value: unknown): unknown[] {
  if (typeof value !== 'string') return [value ?? []].flat();
  return value.split(',').filter((id) => id.trim() !== '');
}

/** A task with its `known` keys in snake case, and every list of dependencies merged into `deps`. */
export function respell(task: unknown, known: readonly string[]): unknown {
  if (!isRecord(task)) return task;
  const fields = new Map<string, unknown>();
  let deps: unknown[] | undefined;
  for (const [key, value] of Object.entries(task)) {
    const name = snakeCase(key);
    if (dependencyKeys.has(name)) deps = unique([...(deps ?? []), ...listOf(value)]);
    else fields.set(known.includes(name) && !(name in task) ? name : key, value);
  }
  if (deps) fields.set('deps', deps);
  return Object.fromEntries(fields);
}

/** A sentence for each key of `tasks` that is not `known`. */
export function unknownKeys(
  tasks: readonly Record<string, unknown>[],
  known: readonly string[],
): string[] {
  const keys = unique(tasks.flatMap(Object.keys)).filter((key) => !known.includes(key));
  return keys.map((key) => {
    const ids = tasks.flatMap(({ id, ...task }) =>
      key in task && typeof id === 'string' ? [`"${id}"`] : [],
    );
    const place = ids.length > 0 ? ` of ${list(ids, 3)}` : '';
    const similar = nearest(key, [...known, ...dependencyKeys]);
    const hint = similar ? ` Did you mean "${similar}"?` : '';
    return `the key "${key}"${place} is not understood, and has no effect.${hint}`;
  });
}
