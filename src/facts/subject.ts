import type { Change } from '../change/change.js';
import type { Graphs } from '../languages/import-graph.js';
import { Parses } from '../languages/parses.js';
import type { Sources } from '../languages/sources.js';

/** What every analysis of a change's code is given. */
export interface Subject {
  change: Change;
  graphs: Graphs;
  sources: { base: Sources; head: Sources };
  /** Made on first use, unless it is given. */
  parses?: Parses;
}

export function parsesOf(subject: Subject): Parses {
  return (subject.parses ??= new Parses());
}
