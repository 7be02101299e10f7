import type { CodeFacts } from './code-facts.js';
import type { Concept } from './code-schema.js';
import type { Subject } from './subject.js';

export type ConceptFacts = Pick<CodeFacts, 'symbols' | 'calls' | 'tests' | 'contracts'>;

export function groupConcepts(subject: Subject, facts: ConceptFacts): Promise<Concept[]> {
  void [subject, facts];
  return Promise.resolve([]);
}
