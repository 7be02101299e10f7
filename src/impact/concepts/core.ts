import type { ChangedSymbol } from '../code-schema.js';
import type { Contract } from '../contract-schema.js';
import type { Group, Topic } from './companions.js';
import type { Edit } from './edit.js';

/** What a group is about: its own edits, without their tests and docs, heaviest first. */
export interface Core {
  topic: Topic;
  edits: Edit[];
  symbols: ChangedSymbol[];
  contracts: Contract[];
}

export function sizeOf({ added, deleted, exported, kind }: ChangedSymbol): number {
  const isActive = kind !== 'type' && kind !== 'constant';
  return Math.min(added + deleted, 100) * (exported ? 2 : 1) * (isActive ? 3 : 1);
}

export function coreOf({ topic, edits: all }: Group): Core {
  const isCovering = topic === 'tests' || topic === 'docs' || topic === 'assets';
  const kinds = topic === 'code' ? ['source'] : ['source', 'config'];
  const own = all.filter(({ file }) => isCovering || kinds.includes(file.kind));
  const edits = (own.length > 0 ? own : all).toSorted((a, b) => b.weight - a.weight);
  const symbols = edits.flatMap((edit) => edit.symbols).sort((a, b) => sizeOf(b) - sizeOf(a));
  return { topic, edits, symbols, contracts: edits.flatMap((edit) => edit.contracts) };
}
