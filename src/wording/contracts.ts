import type { Contract } from '../facts/contract-schema.js';
import type { SurfaceChange } from '../facts/surface-facts.js';
import type { SymbolChange } from '../facts/symbols/drafts.js';
import { list } from '../text/phrases.js';
import { unique } from '../collections.js';
import { listed } from './code.js';
import { describeOperation } from './database.js';
import { describeDependency } from './dependencies.js';
import { describeResource } from './infrastructure.js';
import { describeOption } from './options.js';
import { describeRoute } from './routes.js';
import { describeSymbol } from './symbols.js';

function detailOf(change: SymbolChange | SurfaceChange): string {
  switch (change.kind) {
    case 'route':
      return listed(change.facts.map(describeRoute));
    case 'flag':
    case 'env':
    case 'setting':
      return listed(change.facts.map(describeOption));
    case 'database':
      return list(unique(change.facts.map(describeOperation)), 3);
    case 'dependency':
      return listed(change.facts.map(describeDependency));
    case 'infrastructure':
    case 'permission':
      return listed(change.facts.map(describeResource));
    default:
      return describeSymbol(change.facts);
  }
}

/** The contract as a report gives it: its facts become the sentence in `detail`. */
export function wordContract(change: SymbolChange | SurfaceChange): Contract {
  const { facts, ...contract } = change;
  return { ...contract, detail: detailOf(change) };
}
