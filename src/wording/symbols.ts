import { groupBy, unique } from '../collections.js';
import { clip } from '../facts/symbols/clip.js';
import type { MemberKind, SymbolFact } from '../facts/symbols/differences.js';
import { list } from '../text/phrases.js';

/** Clauses with the same verb are told together. */
type Clause = [verb: string, object?: string];

/** Longer types and values are not spelled out: the signatures beside the sentence hold them. */
const longest = 60;

const plain = {
  new: 'is new',
  removed: 'is removed',
  'maybe-inherited': 'is removed, though a base class from elsewhere may supply it',
  'made-private': 'is now private',
  'alias-toggled': 'changes its definition',
};

const verbs: Record<MemberKind, string> = {
  'input-added': 'now accepts',
  'input-removed': 'no longer takes',
  'input-absorbed': 'no longer names',
  required: 'now requires',
  optional: 'no longer requires',
  reordered: 'changes the position of',
  'error-added': 'now throws',
  'error-removed': 'no longer throws',
  'overload-added': 'gains the overload',
  'overload-removed': 'loses the overload',
  'field-added': 'gains',
  'field-removed': 'no longer has',
  'field-unlisted': 'no longer lists',
  'field-hidden': 'hides',
  'always-present': 'now always has',
  'maybe-absent': 'may now lack',
  'abstract-method-added': 'now requires implementations to define',
  'type-parameter-added': 'now takes the type parameter',
};

function code(text: string): string {
  return `\`${clip(text, longest).replaceAll('`', "'")}\``;
}

function now(gained: boolean): string {
  return gained ? 'now' : 'no longer';
}

function swapClause(fact: Extract<SymbolFact, { before: string }>): Clause {
  const isLong = Math.max(fact.before.length, fact.after.length) > longest;
  const [before, after] = [code(fact.before), code(fact.after)];
  const span = `from ${before} to ${after}`;
  switch (fact.kind) {
    case 'retyped':
      return isLong
        ? ['changes the type of', code(fact.name)]
        : [`changes ${code(fact.name)} ${span}`];
    case 'default-changed':
      return [`changes the default of ${code(fact.name)} ${span}`];
    case 'field-value-changed':
      return [`changes ${code(fact.name)} ${span}`];
    case 'result-retyped':
      return [isLong ? 'changes its return type' : `now returns ${after} instead of ${before}`];
    case 'value-retyped':
      return [isLong ? 'changes its type' : `changes type ${span}`];
    case 'value-changed':
      return [isLong ? 'changes its value' : `changes ${span}`];
    case 'redefined':
      return [isLong ? 'changes its definition' : `changes ${span}`];
    case 'parameter-renamed':
      return [`renames ${before} to ${after}`];
    case 'export-renamed':
      return [`is now exported as ${after} instead of ${before}`];
    case 'receiver-changed':
      return [`now takes ${after} instead of ${before}`];
    case 'kind-changed':
      return [`is now a ${fact.after} instead of a ${fact.before}`];
  }
}

function clauseOf(fact: SymbolFact): Clause {
  switch (fact.kind) {
    case 'in-result': {
      const [verb, object] = clauseOf(fact.fact);
      return [`returns a value that ${verb}`, object];
    }
    case 'in-method': {
      const [verb, object] = clauseOf(fact.fact);
      const method = fact.name === '()' ? 'its call signature' : code(fact.name);
      return [`changes ${method}, which ${verb}`, object];
    }
    case 'exported':
    case 'unexported': {
      const from = fact.from ? ` from ${code(fact.from)}` : '';
      return [`is ${now(fact.kind === 'exported')} exported${from}`];
    }
    case 'moved':
    case 'renamed':
      return [`is ${fact.kind} to ${code(fact.to)}`];
    case 'successor':
      return [`is the new name of ${code(fact.of)}`];
    case 'positional-only':
      return [`takes ${code(fact.name)} only by position`];
    case 'keyword-only':
      return [`takes ${code(fact.name)} only by keyword`];
    case 'trait':
      return [`is ${now(fact.gained)} ${fact.trait === 'property' ? 'a property' : fact.trait}`];
    case 'restriction':
      return [`is ${now(fact.gained)}`, code(fact.name)];
    case 'supertype':
      return [`${now(fact.gained)} ${fact.relation}`, code(fact.name)];
    case 'case': {
      const { of, gained, value } = fact;
      const unnamed = of === 'result' ? 'returns' : 'allows';
      const verb = typeof of === 'object' ? `lets ${code(of.name)} be` : unnamed;
      return [`${gained ? 'now also' : 'no longer'} ${verb}`, code(value)];
    }
    case 'unlistable':
      return [`can no longer be ${fact.isEnum ? 'matched' : 'built'} by listing its members`];
    default:
      if ('before' in fact) return swapClause(fact);
      return 'name' in fact ? [verbs[fact.kind], code(fact.name)] : [plain[fact.kind]];
  }
}

export function describeSymbol(facts: readonly SymbolFact[]): string {
  const clauses = [...groupBy(facts.map(clauseOf), ([verb]) => verb)].map(([verb, group]) =>
    `${verb} ${list(unique(group.flatMap(([, object]) => object ?? [])), 3)}`.trim(),
  );
  const told = clauses.slice(0, 3).join('; ');
  return clauses.length > 3 ? `${told}; and more` : told;
}
