import { isLocated, type Linker, type Located } from '../../languages/outline/linker.js';
import type { Call } from '../code-schema.js';
import { callsFrom } from './changed-symbols.js';
import { symbolKey, type Sides } from './sides.js';
import type { SymbolEdit, SymbolVersion } from './symbol-edits.js';

async function calleesOf(
  linker: Linker,
  symbol: SymbolVersion | undefined,
): Promise<Map<string, Located>> {
  const callees = new Map<string, Located>();
  if (!symbol) return callees;
  const distinct = new Map(callsFrom(symbol).map((call) => [call.chain.join('.'), call]));
  for (const call of distinct.values()) {
    const place = (await linker.trail(symbol.path, call)).at(-1);
    if (!isLocated(place) || place.field || place.declaration.kind === 'type') continue;
    callees.set(symbolKey(place), place);
  }
  return callees;
}

function referenceTo({ declaration, path }: Located): Call['to'] {
  return { name: declaration.name, path };
}

/** `successors` gives what each moved or renamed symbol became, so that a call to it counts as kept. */
export async function readCalls(
  sides: Sides,
  edits: readonly SymbolEdit[],
  successors: ReadonlyMap<string, Located>,
): Promise<Call[]> {
  const calls: Call[] = [];
  for (const { before, after, latest } of edits) {
    const called = await calleesOf(sides.base, before);
    const olds = [...called].map(([key, callee]) => successors.get(key) ?? callee);
    const news = await calleesOf(sides.head, after);
    const oldKeys = new Set(olds.map(symbolKey));
    const from = referenceTo(latest);
    for (const [key, callee] of news)
      calls.push({ from, to: referenceTo(callee), status: oldKeys.has(key) ? 'kept' : 'added' });
    for (const callee of olds.filter((each) => !news.has(symbolKey(each))))
      calls.push({ from, to: referenceTo(callee), status: 'removed' });
  }
  return calls;
}
