import type { Change } from '../change/change.js';
import type { Graphs } from '../languages/import-graph.js';
import type { Parses } from '../languages/parses.js';
import type { Sources } from '../languages/sources.js';

/** What every analysis of a change's code is given. */
export interface Subject {
  change: Change;
  graphs: Graphs;
  sources: { base: Sources; head: Sources };
  parses: Parses;
}
