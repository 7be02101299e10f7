import type { DatabaseFact } from '../readers/operations.js';
import { clause, code, codes } from './code.js';

function typed(type: string | undefined, noun: string): string {
  return type ? `${code(type)} ${noun}` : noun;
}

export function describeOperation(fact: DatabaseFact): string {
  switch (fact.kind) {
    case 'created':
      return `is a new ${fact.noun}${fact.columns.length > 0 ? ` with ${codes(fact.columns, 5)}` : ''}`;
    case 'redefined':
      return `is created or replaced (${fact.noun})`;
    case 'dropped':
      return fact.holdsData ? 'is dropped, with all its data' : `is dropped (${fact.noun})`;
    case 'replaced':
      return `is dropped and replaced by a new ${typed(fact.type, fact.noun)}`;
    case 'renamed':
      return `is renamed to ${code(fact.to)}`;
    case 'column-added':
      return fact.needsValue
        ? `is a new required ${typed(fact.type, 'column')} with no default`
        : `is a new ${typed(fact.type, 'column')}`;
    case 'column-dropped':
      return 'is dropped, with its data';
    case 'column-retyped': {
      const verb = fact.narrows ? 'is narrowed' : 'changes type';
      return `${verb}${clause('from', fact.before || undefined)} to ${code(fact.after)}`;
    }
    case 'nullability':
      return fact.required ? 'may no longer be null' : 'may now be null';
    case 'constraint-added': {
      const columns = fact.columns.length > 0 ? ` on ${codes(fact.columns)}` : '';
      return `gets ${fact.noun === 'index' ? 'an' : 'a'} ${fact.noun}${columns}`;
    }
    case 'constraint-dropped':
      if (fact.name) return `loses the ${fact.noun} ${code(fact.name)}`;
      return fact.noun === 'constraint' ? 'loses a constraint' : `loses its ${fact.noun}`;
    case 'values-added':
      return `gains ${codes(fact.values)}`;
    case 'values-removed':
      return `loses ${codes(fact.values)}`;
    case 'rows-deleted':
      return fact.all ? 'loses all its rows' : 'has rows deleted';
    case 'rows-updated':
      return 'has rows rewritten';
  }
}
