import type { Skipped } from '../change/change.js';
import { compareText } from '../collections.js';
import type { Call, ChangedSymbol, Signal, TestCase } from './code-schema.js';

import type { Subject } from './subject.js';
import { readCalls } from './symbols/calls.js';
import { describeSymbol } from './symbols/changed-symbols.js';
import { readContracts } from './symbols/contracts.js';
import type { SymbolChange } from './symbols/drafts.js';
import { readFileEdits } from './symbols/file-edits.js';
import { openSides, symbolKey } from './symbols/sides.js';
import { readSignals } from './symbols/signals.js';
import { isChanged, matchSymbols } from './symbols/symbol-edits.js';
import { readTestCases } from './symbols/test-cases.js';

export interface CodeFacts {
  symbols: ChangedSymbol[];
  calls: Call[];
  signals: Signal[];
  tests: TestCase[];
  /** Exported functions, classes, types and constants. */
  contracts: SymbolChange[];
  skipped: Skipped[];
}

export async function readCodeFacts(subject: Subject): Promise<CodeFacts> {
  const { change } = subject;
  const sides = openSides(subject);
  const { edits, skipped } = await readFileEdits(change, sides);
  const files = edits.filter(({ file }) => file.kind === 'source');
  const matched = matchSymbols(files);
  const changed = matched.filter(isChanged);
  const successors = new Map(
    matched.flatMap(({ before, after }) =>
      before && after ? [[symbolKey(before), after] as const] : [],
    ),
  );

  const symbols = changed
    .map(describeSymbol)
    .sort((a, b) => compareText(a.path, b.path) || a.line - b.line);
  return {
    symbols,
    contracts: await readContracts(change, sides, { files, symbols: matched, successors }),
    tests: await readTestCases(sides.head, edits, symbols),
    calls: await readCalls(sides, changed, successors),
    signals: readSignals(edits),
    skipped: [...skipped, ...sides.skipped],
  };
}
