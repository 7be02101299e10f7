import { isProduction, type Change } from '../../../change/change.js';
import { compareText, tally } from '../../../collections.js';
import type { Likelihood } from '../schema.js';
import type { Footprint } from './footprint.js';
import { Timeline } from './lines.js';
import type { Evidence } from './signals.js';

const mostListed = 3;

/** Sweeping commits say nothing about which files belong together. */
const mostFilesTogether = 20;
const companion = { leastChanges: 5, leastShare: 0.85 };

/** Changed files that were fixed three times or more, and more often than nine in ten of the files that changed. */
export function findHotspots(
  evidence: Evidence,
  past: readonly Footprint[],
): Likelihood['hotspots'] {
  const fixes = new Map<string, number>();
  for (const { files, purpose } of past) {
    for (const { path, edits } of files) {
      if (edits.length > 0) fixes.set(path, (fixes.get(path) ?? 0) + Number(purpose === 'fix'));
    }
  }
  const ranked = [...fixes.values()].sort((a, b) => b - a);
  const least = Math.max(3, ranked[Math.floor(ranked.length / 10)] ?? 0);
  return evidence.files
    .filter((file) => file.fixes >= least)
    .sort((a, b) => b.fixes - a.fixes)
    .slice(0, mostListed)
    .map((file) => ({ path: file.path, changes: file.changes, fixes: file.fixes }));
}

export function findMissingCompanions(
  change: Change,
  past: readonly Footprint[],
): Likelihood['missingCompanions'] {
  const present = new Set(change.files.map(({ path }) => path));
  const focused = new Timeline(past.filter(({ files }) => files.length <= mostFilesTogether));
  const missing = new Map<string, Likelihood['missingCompanions'][number]>();

  for (const { path } of change.files.filter(
    ({ kind, status }) => isProduction(kind) && status === 'modified',
  )) {
    const occasions = [...focused.changesTo(path)].map((entry) => entry.change);
    const others = occasions.flatMap(({ files }) => files.map((other) => other.path));
    for (const [other, together] of tally(others)) {
      if (together < companion.leastChanges || together / occasions.length < companion.leastShare)
        continue;
      // A manifest changes for many reasons that leave its lock file alone.
      if (present.has(other) || !change.head.has(other) || change.kindOf(other) === 'lock')
        continue;
      if (together > (missing.get(other)?.together ?? 0))
        missing.set(other, { path: other, with: path, together, of: occasions.length });
    }
  }
  return [...missing.values()]
    .sort((a, b) => b.together - a.together || compareText(a.path, b.path))
    .slice(0, mostListed);
}
