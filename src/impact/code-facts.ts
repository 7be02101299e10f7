import type { Skipped } from '../change/change.js';
import type { Call, ChangedSymbol, Signal, TestCase } from './code-schema.js';
import type { Contract } from './contract-schema.js';
import type { Subject } from './subject.js';

export interface CodeFacts {
  symbols: ChangedSymbol[];
  calls: Call[];
  signals: Signal[];
  tests: TestCase[];
  /** Exported functions, classes, types and constants. */
  contracts: Contract[];
  skipped: Skipped[];
}

export function readCodeFacts(subject: Subject): Promise<CodeFacts> {
  void subject;
  return Promise.resolve({
    symbols: [],
    calls: [],
    signals: [],
    tests: [],
    contracts: [],
    skipped: [],
  });
}
