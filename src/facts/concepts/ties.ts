import { pathBefore } from '../../change/change.js';
import { groupBy, memoize } from '../../collections.js';
import type { Subject } from '../subject.js';
import { mentions, namesOf, type ConceptFacts, type Edit } from './edit.js';

/** `from` refers to `to`. */
export interface Tie {
  from: Edit;
  to: Edit;
  /** How many of `to`'s changes `from`'s changed lines use. 0 for an import that was there anyway. */
  strength: number;
  /** `from` stops using what `to` removes, so `to` must come second. */
  releases: boolean;
}

/** The ties between changed files, strongest first. */
export function findTies({ graphs }: Subject, edits: readonly Edit[], facts: ConceptFacts): Tie[] {
  const now = new Map(edits.map((edit) => [edit.path, edit]));
  const formerly = new Map(edits.map((edit) => [pathBefore(edit.file), edit]));
  const calls = groupBy(facts.calls, ({ from }) => from.path);
  const names = memoize(namesOf);

  const ties = edits.flatMap((from) => {
    const imports = graphs.head.imports.get(from.path) ?? [];
    const old = graphs.base.imports.get(pathBefore(from.file) ?? '') ?? [];
    const [is, was] = [
      new Set(imports.map(({ to }) => now.get(to))),
      new Set(old.map(({ to }) => formerly.get(to))),
    ];
    const added = (calls.get(from.path) ?? []).filter(({ status }) => status === 'added');
    const called = new Set(added.map(({ to }) => now.get(to.path)));

    return [...new Set([...is, ...was, ...called])].flatMap((to): Tie[] => {
      if (!to || to === from) return [];
      const used = names(to).filter((name) => mentions(from, name));
      const isRewired = is.has(to) !== was.has(to) || to.file.status === 'renamed';
      const strength = used.length + Number(isRewired) + Number(called.has(to));
      return [{ from, to, strength, releases: was.has(to) && !is.has(to) }];
    });
  });
  return ties.sort((a, b) => b.strength - a.strength);
}
