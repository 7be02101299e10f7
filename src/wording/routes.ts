import type { RouteFact } from '../facts/routes/differences.js';
import { list } from '../text/phrases.js';
import { clause, code, codes } from './code.js';

const verbs = {
  'guards-added': 'is now guarded by',
  'guards-removed': 'is no longer guarded by',
  'inputs-required': 'now requires',
  'inputs-removed': 'no longer takes',
  'inputs-optional': 'no longer requires',
  'inputs-added': 'now accepts',
  'outputs-removed': 'no longer returns',
  'outputs-added': 'now also returns',
};

export function describeRoute(fact: RouteFact): string {
  switch (fact.kind) {
    case 'added': {
      const { guards, request, response } = fact;
      const traits = [
        guards.length > 0 && `guarded by ${codes(guards)}`,
        request && `taking ${code(request)}`,
        response && `returning ${code(response)}`,
      ];
      return ['is a new route', ...traits.filter(Boolean)].join(', ');
    }
    case 'removed':
      return fact.successor ? `is replaced by ${code(fact.successor)}` : 'is no longer served';
    case 'guards-swapped':
      return `is now guarded by ${codes(fact.after)} instead of ${codes(fact.before)}`;
    case 'path-retyped':
      return `now takes ${code(fact.name)} as ${code(fact.after)} instead of ${code(fact.before)}`;
    case 'request-retyped':
      return `now takes ${code(fact.after)}${clause('instead of', fact.before)}`;
    case 'response-retyped':
      return `now responds with ${code(fact.after)}${clause('instead of', fact.before)}`;
    case 'success-changed':
      return `now answers ${fact.after} instead of ${fact.before}`;
    case 'statuses-added':
      return `can now answer ${list(fact.names, 4, 'or')}`;
    case 'deprecated':
      return 'is now deprecated';
    default:
      return `${verbs[fact.kind]} ${codes(fact.names)}`;
  }
}
