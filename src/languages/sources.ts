import type { File } from '@babel/types';
import { memoize } from '../collections.js';
import type { Snapshot } from '../git/snapshot.js';

/** One snapshot's files, each read and parsed at most once however many analyses ask. */
export interface Sources {
  snapshot: Snapshot;
  text: (path: string) => Promise<string | undefined>;
  /** `undefined` for a file that cannot be read; rejects with a `SyntaxError` for one that does not parse. */
  javascript: (path: string) => Promise<File | undefined>;
}

/** Syntax trees are some fifty times the size of their text, so only the latest are kept. */
const treesKept = 64;

export function openSources(snapshot: Snapshot): Sources {
  const text = memoize((path: string) => snapshot.text(path));
  const trees = new Map<string, Promise<File | undefined>>();

  async function parse(path: string): Promise<File | undefined> {
    const source = await text(path);
    const { parseJavaScript } = await import('./javascript/syntax.js');
    return source === undefined ? undefined : parseJavaScript(path, source);
  }

  function javascript(path: string): Promise<File | undefined> {
    const tree = trees.get(path) ?? parse(path);
    trees.delete(path);
    trees.set(path, tree);
    if (trees.size > treesKept) trees.delete(trees.keys().next().value ?? '');
    return tree;
  }

  return { snapshot, text, javascript };
}
