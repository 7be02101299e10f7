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

/** `successors` gives what each moved or renamed symbol became, so that a call to it counts as kept. */
export async function readCalls(
  sides: Sides,
  edits: readonly SymbolEdit[],
  successors: ReadonlyMap<string, Located>,
): Promise<Call[]> {
  const calls: Call[] = [];
  for (const { before, after } of edits) {
    const caller = after ?? before;
    if (!caller) continue;
    const from = { name: caller.declaration.name, path: caller.path };
    const olds = [...(await calleesOf(sides.base, before))].map(
      ([key, callee]) => successors.get(key) ?? callee,
    );
    const news = await calleesOf(sides.head, after);
    const oldKeys = new Set(olds.map(symbolKey));
    for (const callee of [...news.values(), ...olds.filter((each) => !news.has(symbolKey(each)))]) {
      const key = symbolKey(callee);
      const kept = oldKeys.has(key) ? 'kept' : 'added';
      calls.push({
        from,
        to: { name: callee.declaration.name, path: callee.path },
        status: news.has(key) ? kept : 'removed',
      });
    }
  }
  return calls;
}
