import type { Snapshot } from '../git/snapshot.js';
import type { Dependency, Flag, Job, Setting, Variable } from './declarations.js';
import type { Step } from './operations.js';
import type { Resource } from './resource.js';
import type { Route } from './route.js';

/** The repository before or after a change. */
export interface Repository {
  snapshot: Snapshot;
  text: (path: string) => Promise<string | undefined>;
}

export interface SourceFile<Side = Repository> {
  path: string;
  text: string;
  side: Side;
}

/** What a reader did not understand. A file with a gap is named in the report, and not compared. */
export interface Gap {
  /** A `template` is not in its format until it is rendered. */
  unread: 'syntax' | 'template';
}

/** Finds one framework's or format's declarations in a file. */
export interface Reader<Item, Side = Repository> {
  accepts: (path: string) => boolean;
  /** A file whose text does not match is not parsed. */
  hint?: RegExp;
  /** A parser's `SyntaxError` may pass through: it counts as a gap. */
  read: (file: SourceFile<Side>) => (Item | Gap)[] | Promise<(Item | Gap)[]>;
}

/** What the readers of each topic find. */
export interface Items {
  routes: Route;
  flags: Flag;
  variables: Variable;
  settings: Setting;
  dependencies: Dependency;
  database: Step;
  infrastructure: Resource;
  permissions: Job;
}

export type Topic = keyof Items;

export interface Format {
  /** The name of its folder. */
  name: string;
  readers: { [Each in Topic]?: readonly Reader<Items[Each]>[] };
}
