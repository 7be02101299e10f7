import { isProduction, type Change } from '../../change/change.js';
import { escapePattern } from '../../text/pattern.js';
import { isSymbol, wordPattern, type Name } from './names.js';

/**
 * Of the removed names, those that the code still has somewhere else, so that a page naming one may
 * be right. This reads the sources, and is asked only about names that a page does mention.
 */
export async function survivors(change: Change, names: readonly Name[]): Promise<Set<Name>> {
  const waiting = new Map(names.flatMap((name) => signOfLife(name).map((sign) => [name, sign])));
  const alive = new Set<Name>();
  if (waiting.size === 0) return alive;
  const paths = [...change.head.files.keys()].filter((path) => isProduction(change.kindOf(path)));
  for await (const [path, text = ''] of change.head.texts(paths)) {
    for (const [name, sign] of waiting) {
      if (!text.includes(name.word) || text.search(sign) < 0) continue;
      if (!isSymbol(name.contract) && change.kindOf(path) !== 'source') continue;
      alive.add(name);
      waiting.delete(name);
    }
    if (waiting.size === 0) break;
  }
  return alive;
}

function signOfLife({ contract, word, distinctive, owner }: Name): RegExp[] {
  if (contract.kind === 'route') return [];
  if (contract.kind === 'flag') return [new RegExp(`["']${escapePattern(word)}["' ]`)];
  if (!isSymbol(contract)) return distinctive ? [] : [wordPattern(word)];
  // What is no longer exported is gone for readers, even where it is still declared.
  if (owner || (contract.surface === 'public' && distinctive)) return [];
  const keywords = 'function\\*?|class|def|func|fn|const|let|var|type|interface|enum|struct|as';
  return [new RegExp(`\\b(${keywords}) +${escapePattern(word)}\\b`)];
}
