import type { FileKind } from '../../../change/change.js';
import { sum } from '../../../collections.js';
import { count } from '../../../text/phrases.js';
import type { FileFootprint, Footprint } from './footprint.js';
import { traceFile, type LineRange, type Timeline } from './lines.js';

/** How many earlier changes the signals look at. */
export const lookBack = 500;

/** An earlier edit this close to a changed line counts as an edit of it. */
const nearby = 2;

interface FileEvidence extends FileFootprint {
  changes: number;
  fixes: number;
  lineChanges: number;
  lineFixes: number;
  /** Changes since these lines were last edited. */
  lineAge: number;
}

export interface Evidence {
  files: FileEvidence[];
  purpose: Footprint['purpose'];
}

interface Surroundings {
  past: Timeline<Footprint>;
  /** Where the changes before this one begin in `past`. */
  from: number;
  kindOf: (path: string) => FileKind;
}

export function gatherEvidence(change: Footprint, { past, from, kindOf }: Surroundings): Evidence {
  const files = change.files
    .filter(({ path, edits }) => edits.length > 0 && kindOf(path) === 'source')
    .map((file): FileEvidence => {
      const path = file.oldPath ?? file.path;
      const ranges = file.edits.map(([start, length]): LineRange => [
        start - nearby,
        start + length + nearby,
      ]);
      const visits =
        file.status === 'added' ? [] : traceFile(past, { path, ranges, from, to: from + lookBack });
      const fixes = visits.filter((visit) => visit.change.purpose === 'fix');
      const onLines = visits.filter(({ wroteLines }) => wroteLines);
      return {
        ...file,
        changes: visits.length,
        fixes: fixes.length,
        lineChanges: onLines.length,
        lineFixes: fixes.filter(({ wroteLines }) => wroteLines).length,
        lineAge: onLines[0]?.age ?? lookBack,
      };
    });
  return { files, purpose: change.purpose };
}

export interface Signal {
  name: string;
  /** The two ways to need a fix: writing new code, and editing lines that keep being fixed. */
  term: 'writing' | 'relapse';
  /** Never negative, and higher when riskier. */
  value: (evidence: Evidence) => number;
  /** Nothing when the signal is too faint to mention. */
  reason: (evidence: Evidence) => string | undefined;
}

type Measure = (file: FileEvidence) => number;

function total({ files }: Evidence, measure: Measure): number {
  return sum(files.map(measure));
}

/** The mean over files, each weighted by the code that it gains. */
function typical(evidence: Evidence, measure: Measure): number {
  const weight = total(evidence, ({ code }) => code + 0.5);
  return weight === 0 ? 0 : total(evidence, (file) => measure(file) * (file.code + 0.5)) / weight;
}

/** Words about the file that scores highest, if it reaches `least`. */
function aboutTop(
  measure: Measure,
  least: number,
  say: (path: string, amount: number) => string,
): Signal['reason'] {
  return ({ files }) => {
    const [top] = files.toSorted((a, b) => measure(b) - measure(a));
    return top && measure(top) >= least ? say(`\`${top.path}\``, measure(top)) : undefined;
  };
}

function aboutTotal(
  measure: Measure,
  least: number,
  say: (amount: number, files: number) => string,
): Signal['reason'] {
  return (evidence) =>
    total(evidence, measure) >= least
      ? say(total(evidence, measure), evidence.files.length)
      : undefined;
}

export const signals: readonly Signal[] = [
  {
    name: 'code added',
    term: 'writing',
    value: (evidence) => Math.log1p(total(evidence, ({ code }) => code)),
    reason: aboutTotal(
      ({ code }) => code,
      20,
      (lines) =>
        `It writes ${count(lines, 'line')} of code, not counting comments, imports and brackets.`,
    ),
  },
  {
    name: 'spread',
    term: 'writing',
    value: (evidence) => Math.log1p(total(evidence, ({ edits }) => edits.length)),
    reason: aboutTotal(
      ({ edits }) => edits.length,
      6,
      (places, files) => `It edits ${places} places in ${count(files, 'source file')}.`,
    ),
  },
  {
    name: 'branches added',
    term: 'writing',
    value: (evidence) => Math.log1p(total(evidence, ({ branches }) => branches)),
    reason: aboutTotal(
      ({ branches }) => branches,
      5,
      (branches) => `Its new lines hold ${branches} branches and conditions.`,
    ),
  },
  {
    name: 'file fixes',
    term: 'writing',
    value: (evidence) => typical(evidence, ({ fixes }) => Math.log1p(fixes)),
    reason: aboutTop(
      ({ fixes }) => fixes,
      2,
      (path, fixes) => `${path} needed ${fixes} fixes in recent history.`,
    ),
  },
  {
    name: 'line churn',
    term: 'writing',
    value: (evidence) => typical(evidence, ({ lineChanges }) => Math.log1p(lineChanges)),
    reason: aboutTop(
      ({ lineChanges }) => lineChanges,
      3,
      (path, changes) => `${changes} earlier changes touched the lines that it edits in ${path}.`,
    ),
  },
  {
    name: 'young code',
    term: 'writing',
    value: (evidence) =>
      typical(evidence, ({ lineAge }) => 1 - Math.log1p(lineAge) / Math.log1p(lookBack)),
    reason: aboutTop(
      ({ lineAge }) => -lineAge,
      -10,
      (path, age) => `It edits lines of ${path} that changed only ${count(1 - age, 'commit')} ago.`,
    ),
  },
  {
    name: 'changes behaviour',
    term: 'writing',
    value: ({ purpose }) => Number(purpose === 'fix' || purpose === 'feature'),
    reason: () => undefined,
  },
  {
    name: 'line fixes',
    term: 'relapse',
    value: (evidence) => Math.log1p(total(evidence, ({ lineFixes }) => lineFixes)),
    reason: aboutTop(
      ({ lineFixes }) => lineFixes,
      1,
      (path, fixes) =>
        `${count(fixes, 'earlier fix', 'earlier fixes')} touched the lines that it edits in ${path}.`,
    ),
  },
];
