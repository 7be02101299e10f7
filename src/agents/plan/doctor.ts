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

/** Throws, naming the line, when the text cannot be read at all. */
export function diagnose(text: string, name: string) {
  const { items, seq } = parsePlan(text, name);
  const lines = planLines(text, name);
  const unsafe = allowsMultiple(lines) ? undefined : parallelProblem(items);
  return {
    /** Faults of numbering, which `repairSeq` mends. */
    sequence: [...sequenceProblems(lines)],
    /** Faults in the items themselves. */
    content: [...dependencyProblems(items), ...(unsafe ? [unsafe] : [])],
    items: items.length,
    seq,
  };
}

function allowsMultiple(lines: readonly PlanLine[]): boolean {
  const mutation = lines.at(-1)?.record.mutation;
  return isRecord(mutation) && mutation.allow_multiple_in_progress === true;
}

function* sequenceProblems(lines: readonly PlanLine[]): Generator<string> {
  const lastCheckpoint = lines.findLastIndex(({ record }) => isCheckpoint(record));
  let highest: number | undefined;
  let previous = -1;
  for (const [index, line] of lines.entries()) {
    const { seq, v, lane, kind } = line.record;
    const where = `line ${line.number}`;
    if (v === 3 && !isCheckpoint(line.record) && (lane ?? kind) !== 'event') {
      yield `${where}: the lane is neither event nor checkpoint.`;
    }
    if (typeof seq !== 'number' || seq < 0) {
      if (v === 3 || seq !== undefined) yield `${where}: seq must be 0 or more.`;
      continue;
    }
    if (isCheckpoint(line.record) && highest !== undefined && seq !== highest) {
      yield `${where}: the checkpoint has seq ${seq}, but the lines before reach ${highest}.`;
    }
    if (index > lastCheckpoint && seq <= previous) {
      yield `${where}: seq ${seq} does not rise above ${previous}.`;
    }
    highest = Math.max(highest ?? 0, seq);
    previous = seq;
  }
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
