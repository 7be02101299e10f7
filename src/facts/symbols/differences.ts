import type { TypeRules } from '../../languages/outline/reader.js';
import { list } from '../../text/phrases.js';
import { clip } from './clip.js';
import type { TypeScope } from './type-relation.js';

/** One way in which a contract changed. Those with the same `verb` are told together. */
export interface Difference {
  verb: string;
  /** Follows the verb. */
  object?: string;
  breaking: boolean;
  added?: string;
  removed?: string;
  changesDefault?: boolean;
  /** The field that it is about. */
  member?: string;
  /**
   * It can affect only calls with a wrong number of arguments, those that use the result, those that
   * give a certain keyword, or code that lists all of a type's members.
   */
  reach?: 'count' | 'result' | 'listing' | { keyword: string };
}

export interface Comparison {
  rules: TypeRules;
  before: TypeScope;
  after: TypeScope;
  /** How far the comparison has gone into nested types. */
  depth: number;
}

export function code(text: string): string {
  return `\`${clip(text, 60).replaceAll('`', "'")}\``;
}

export function describe(differences: readonly Difference[]): string {
  const ordered = differences.toSorted((a, b) => Number(b.breaking) - Number(a.breaking));
  const groups = new Map<string, Set<string>>();
  for (const { verb, object } of ordered) {
    const objects = groups.get(verb) ?? new Set();
    groups.set(verb, object === undefined ? objects : objects.add(object));
  }
  const clauses = [...groups].map(([verb, objects]) => `${verb} ${list([...objects], 3)}`.trim());
  const told = clauses.slice(0, 3).join('; ');
  return clauses.length > 3 ? `${told}; and more` : told;
}
