import type { TypeRules } from '../../languages/outline/reader.js';
import type { Callable } from '../../languages/outline/types.js';
import type { TypeScope } from './type-relation.js';

/** About one parameter, field, error, overload or type parameter. */
export type MemberKind =
  | 'input-added'
  | 'input-removed'
  | 'input-absorbed'
  | 'required'
  | 'optional'
  | 'reordered'
  | 'error-added'
  | 'error-removed'
  | 'overload-added'
  | 'overload-removed'
  | 'field-added'
  | 'field-removed'
  | 'field-unlisted'
  | 'field-hidden'
  | 'always-present'
  | 'maybe-absent'
  | 'abstract-method-added'
  | 'type-parameter-added';

type Swap = { before: string; after: string };

/** Whose type, or value, is swapped for another. */
export type Replaced =
  | { kind: 'retyped' | 'default-changed' | 'field-value-changed'; name: string }
  | { kind: 'result-retyped' | 'value-retyped' | 'value-changed' | 'redefined' };

export type SymbolFact =
  | { kind: 'new' | 'removed' | 'maybe-inherited' | 'made-private' | 'alias-toggled' }
  | { kind: 'exported' | 'unexported'; from?: string }
  | { kind: 'moved' | 'renamed'; to: string }
  | { kind: 'successor'; of: string }
  | { kind: MemberKind; name: string }
  | { kind: 'positional-only' | 'keyword-only'; name: string }
  | (Replaced & Swap)
  | ({ kind: 'parameter-renamed' | 'export-renamed' | 'receiver-changed' | 'kind-changed' } & Swap)
  | {
      kind: 'trait';
      trait: 'async' | 'abstract' | 'final' | 'property' | 'static';
      gained: boolean;
    }
  | { kind: 'restriction'; name: string; gained: boolean }
  | { kind: 'supertype'; relation: string; name: string; gained: boolean }
  /** An alternative of a union: that of a parameter or field, of the result, or of the type itself. */
  | { kind: 'case'; value: string; gained: boolean; of: { name: string } | 'result' | 'type' }
  | { kind: 'unlistable'; isEnum: boolean }
  | { kind: 'in-result'; fact: SymbolFact }
  | { kind: 'in-method'; name: string; fact: SymbolFact };

/** One way in which a contract changed, and whom that can affect. */
export type Difference = SymbolFact & {
  breaking: boolean;
  added?: string;
  removed?: string;
  /** The field that it is about. */
  member?: string;
  /**
   * It can affect only calls with a wrong number of arguments, those that use the result, those that
   * give a certain keyword, or code that lists all of a type's members.
   */
  reach?: 'count' | 'result' | 'listing' | { keyword: string };
};

export function anyBreaks(differences: readonly Difference[]): boolean {
  return differences.some(({ breaking }) => breaking);
}

export interface Comparison {
  rules: TypeRules;
  before: TypeScope;
  after: TypeScope;
  /** How far the comparison has gone into nested types. */
  depth: number;
  /** Calls hold types, and types hold methods, so each comparison needs the other. */
  compareOverloads: (
    before: readonly Callable[],
    after: readonly Callable[],
    within: Comparison,
  ) => Difference[];
}
