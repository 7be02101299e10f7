import { InputError } from '../../errors.js';
import { isRecord } from '../../text/json.js';
import { dependencyProblems, parallelProblem } from './integrity.js';
import {
  isCheckpoint,
  parsePlan,
  planLines,
  serializePlan,
  type Mutation,
  type PlanLine,
} from './plan-text.js';

export interface Diagnosis {
  /** Faults of numbering, which `repairSeq` mends. */
  sequence: string[];
  /** Faults in the items themselves. */
  content: string[];
  items: number;
  seq: number;
}

/** Throws, naming the line, when the text cannot be read at all. */
export function diagnose(text: string, name: string): Diagnosis {
  const { items, seq } = parsePlan(text, name);
  const lines = planLines(text, name);
  const unsafe = allowsMultiple(lines) ? undefined : parallelProblem(items);
  return {
    sequence: sequenceProblems(lines),
    content: [...dependencyProblems(items), ...(unsafe ? [unsafe] : [])],
    items: items.length,
    seq,
  };
}

function allowsMultiple(lines: readonly PlanLine[]): boolean {
  const mutation = lines.at(-1)?.record.mutation;
  return isRecord(mutation) && mutation.allow_multiple_in_progress === true;
}

function sequenceProblems(lines: readonly PlanLine[]): string[] {
  const problems: string[] = [];
  const lastCheckpoint = lines.findLastIndex(({ record }) => isCheckpoint(record));
  let highest: number | undefined;
  let previous = -1;
  for (const [index, line] of lines.entries()) {
    const { seq, v, lane, kind } = line.record;
    const where = `line ${line.number}`;
    if (v === 3 && !isCheckpoint(line.record) && (lane ?? kind) !== 'event') {
      problems.push(`${where}: the lane is neither event nor checkpoint.`);
    }
    if (typeof seq !== 'number' || seq < 0) {
      if (v === 3 || seq !== undefined) problems.push(`${where}: seq must be 0 or more.`);
      continue;
    }
    if (isCheckpoint(line.record) && highest !== undefined && seq !== highest) {
      problems.push(
        `${where}: the checkpoint has seq ${seq}, but the lines before reach ${highest}.`,
      );
    }
    if (index > lastCheckpoint && seq <= previous) {
      problems.push(`${where}: seq ${seq} does not rise above ${previous}.`);
    }
    highest = Math.max(highest ?? 0, seq);
    previous = seq;
  }
  return problems;
}

/** The same items at the same highest number, as one event and one checkpoint. */
export function repairSeq(text: string, name: string, mutation: Mutation): string {
  const lines = planLines(text, name);
  if (lines.length === 0) {
    throw new InputError(`${name} holds no plan to repair. Start one with \`sounding st init\`.`);
  }
  return serializePlan(parsePlan(text, name), {
    ...mutation,
    allowMultipleInProgress: allowsMultiple(lines),
    repair: 'doctor_repair_seq',
  });
}
