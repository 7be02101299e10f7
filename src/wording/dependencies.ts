import type { DependencyFact } from '../facts/dependencies/dependencies.js';
import { clause, code } from './code.js';

const nouns = {
  production: 'dependency',
  development: 'development dependency',
  peer: 'peer dependency',
  runtime: 'runtime requirement',
  action: 'workflow action',
};

export function describeDependency(fact: DependencyFact): string {
  switch (fact.kind) {
    case 'added': {
      const version = fact.version ? ` (${code(fact.version)})` : '';
      return `is a new ${nouns[fact.role]}${clause('of', fact.owner)}${version}`;
    }
    case 'removed':
      return `is no longer a ${nouns[fact.role]}${clause('of', fact.owner)}`;
    case 'role-changed':
      return `is now a ${nouns[fact.after]}, not a ${nouns[fact.before]}`;
    case 'minimum-raised':
      return `must now be ${code(fact.after)} (was ${code(fact.before)})`;
    case 'version-changed': {
      const span = `from ${code(fact.before)} to ${code(fact.after)}`;
      if (fact.bump === 'downgrade') return `goes back ${span}`;
      return fact.bump === 'major' ? `moves ${span}, a new major version` : `moves ${span}`;
    }
  }
}
