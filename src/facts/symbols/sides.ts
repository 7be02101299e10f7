import type { Skipped } from '../../change/change.js';
import { Codebase } from '../../languages/outline/codebase.js';
import { Linker } from '../../languages/outline/linker.js';
import type { Subject } from '../subject.js';

export interface Sides {
  base: Linker;
  head: Linker;
  /** Where a search across files stopped short. */
  skipped: Skipped[];
}

export function openSides(subject: Subject): Sides {
  const { sources, graphs } = subject;
  return {
    base: new Linker(new Codebase(sources.base, graphs.base, subject.parses)),
    head: new Linker(new Codebase(sources.head, graphs.head, subject.parses)),
    skipped: [],
  };
}

export function symbolKey({
  path,
  declaration,
}: {
  path: string;
  declaration: { name: string };
}): string {
  return `${path}\0${declaration.name}`;
}
