import { memoize } from '../collections.js';
import type { Snapshot } from '../git/snapshot.js';
import type { Repository } from '../readers/reader.js';

/** One snapshot's files, each read at most once however many analyses ask. */
export type Sources = Repository;

export function openSources(snapshot: Snapshot): Sources {
  return { snapshot, text: memoize((path: string) => snapshot.text(path)) };
}
