import type { ChangedSymbol } from '../code-schema.js';
import type { BareContract } from '../contract-schema.js';
import type { Group, Topic } from './companions.js';
import type { Edit } from './edit.js';

/** What a group is about: its own edits, without their tests and docs, heaviest first. */
export interface Core {
  topic: Topic;
  edits: Edit[];
  symbols: ChangedSymbol[];
  contracts: BareContract[];
}

export function isActive({ kind }: ChangedSymbol): boolean {
  return kind !== 'type' && kind !== 'constant';
}

export function sizeOf(symbol: ChangedSymbol): number {
  const lines = Math.min(symbol.added + symbol.deleted, 100);
  return lines * (symbol.exported ? 2 : 1) * (isActive(symbol) ? 3 : 1);
}

export function coreOf({ topic, edits: all }: Group): Core {
  const isCovering = topic === 'tests' || topic === 'docs' || topic === 'assets';
  const kinds = topic === 'code' ? ['source'] : ['source', 'config'];
  const own = all.filter(({ file }) => isCovering || kinds.includes(file.kind));
  const edits = (own.length > 0 ? own : all).toSorted((a, b) => b.weight - a.weight);
  const symbols = edits.flatMap((edit) => edit.symbols).sort((a, b) => sizeOf(b) - sizeOf(a));
  return { topic, edits, symbols, contracts: edits.flatMap((edit) => edit.contracts) };
}
