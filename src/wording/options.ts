import type { OptionFact } from '../facts/survey/differences.js';
import { count } from '../text/phrases.js';
import { clause, code, codes } from './code.js';

/** Flags, environment variables and settings. */
export function describeOption(fact: OptionFact): string {
  switch (fact.kind) {
    case 'flag-added': {
      const flag = `${fact.required ? 'required ' : ''}flag${clause('of', fact.command || undefined)}`;
      return `is a new ${flag}${clause('that defaults to', fact.value)}`;
    }
    case 'flag-removed':
      return fact.successor
        ? `is replaced by ${code(fact.successor)}`
        : `is no longer a flag${clause('of', fact.command || undefined)}`;
    case 'spellings-added':
      return `can now be written ${codes(fact.names)}`;
    case 'spellings-removed':
      return `can no longer be written ${codes(fact.names)}`;
    case 'env-added':
      return fact.required
        ? 'is a new required environment variable with no default'
        : `is a new environment variable${clause('that defaults to', fact.value)}`;
    case 'env-removed':
      return fact.listed ? 'is no longer listed, and nothing reads it' : 'is no longer read';
    case 'setting-added': {
      const value = clause(
        fact.declared ? 'that defaults to' : 'with the value',
        fact.value || undefined,
      );
      return fact.required
        ? 'is a new required setting with no default'
        : `is a new setting${value}`;
    }
    case 'setting-removed':
      return fact.declared ? 'is no longer a setting' : 'is no longer set';
    case 'file-added':
      return `is a new settings file with ${count(fact.keys, 'key')}`;
    case 'file-removed':
      return `is deleted, with ${count(fact.keys, 'key')}`;
    case 'required':
      return 'is now required';
    case 'optional':
      return 'is no longer required';
    case 'default-changed':
      if (fact.after === undefined) return `no longer defaults to ${code(fact.before ?? '')}`;
      // Both sides of a credential are masked alike.
      if (fact.before === fact.after) return 'has a different default';
      return `now defaults to ${code(fact.after)}${clause('instead of', fact.before)}`;
    case 'value-changed': {
      const [from, to] = [code(fact.before ?? ''), code(fact.after ?? '')];
      return from === to ? 'has a different value' : `changes from ${from} to ${to}`;
    }
  }
}
