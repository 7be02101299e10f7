import { unique } from '../../collections.js';
import { decode, encode } from '../../text/decode.js';
import { nameOf } from '../../text/paths.js';
import { count, list } from '../../text/phrases.js';
import { namesOf, type Name } from '../alignment/names.js';
import type { Audit } from '../audit.js';
import { commitTypes, splitIntoPieces, textThrough, type CommitType } from './pieces.js';

/** What one commit does to one file. */
export interface Step {
  type: CommitType;
  path: string;
  verb: 'add' | 'update' | 'remove';
  /** The file part of the way through its change. Absent when this step completes it. */
  partial?: Buffer;
  sections: string[];
  reasons: string[];
}

export interface PlannedCommit {
  type: CommitType;
  subject: string;
  body: string;
  steps: Step[];
}

/** `review` tells in each message how the docs were verified. */
export async function planCommits(
  audit: Audit,
  paths: string[],
  review: string,
): Promise<PlannedCommit[]> {
  const names = namesOf(audit.request.contracts);
  const all: Step[] = [];
  for (const path of paths) all.push(...(await stepsOf(audit, names, path)));
  return commitTypes.flatMap((type) => {
    const steps = all.filter((step) => step.type === type);
    if (steps.length === 0) return [];
    return [{ type, subject: subjectOf(type, steps), body: bodyOf(type, steps, review), steps }];
  });
}

async function stepsOf(audit: Audit, names: Name[], path: string): Promise<Step[]> {
  const { change } = audit.request;
  const whole: Step = { type: 'content', path, verb: 'update', sections: [], reasons: [] };
  if (!change.head.has(path)) return [{ ...whole, verb: 'remove' }];
  const [before, after] = await Promise.all(
    [change.base, change.head].map(async (side) => {
      const bytes = await side.bytes(path);
      return bytes && decode(bytes);
    }),
  );
  if (!change.base.has(path)) {
    const reasons = names
      .filter(({ pattern, contract }) => contract.change === 'added' && after?.text.match(pattern))
      .map(({ contract }) => contract.name);
    return [{ ...whole, verb: 'add', type: reasons.length > 0 ? 'sync' : 'content', reasons }];
  }
  const page = await (await audit.past.library()).page(path);
  if (!before || !after || !page) return [whole];

  const pieces = splitIntoPieces(before.text, after.text, {
    resolved: await audit.resolvedFaults(path),
    names,
    frontMatterLines: page.lines.at(page.frontMatter.end) - 1,
  });
  const types = commitTypes.filter((type) => pieces.some((piece) => piece.type === type));
  if (types.length === 0) return [{ ...whole, type: 'style' }];
  return types.map((type) => {
    const own = pieces.filter((piece) => piece.type === type);
    const headings = own
      .filter((piece) => !/^\s*#/.test(piece.after) || piece.before !== '')
      .map(({ line }) => page.headings.findLast((heading) => heading.line <= line)?.title);
    const added = own.flatMap((piece) =>
      piece.before === '' ? (/^\s*#+ (.*)/.exec(piece.after)?.[1] ?? []) : [],
    );
    const isLast = type === types.at(-1);
    return {
      ...whole,
      type,
      partial: isLast ? undefined : encode({ ...after, text: textThrough(pieces, type) }),
      sections: unique([...headings.filter((title) => title !== undefined), ...added]),
      reasons: unique(own.flatMap(({ reason }) => reason ?? [])),
    };
  });
}

const repairs: Record<string, string> = {
  'broken-link': 'links',
  'broken-anchor': 'links',
  'missing-image': 'images',
  'broken-include': 'includes',
};

function subjectOf(type: CommitType, steps: Step[]): string {
  const reasons = unique(steps.flatMap((step) => step.reasons));
  const verbs = unique(steps.map(({ verb }) => verb));
  const repaired = unique(reasons.map((rule) => repairs[rule] ?? 'syntax'));
  const actions = {
    fix: `repair ${list(repaired) || 'links'} in`,
    style: 'apply the conventions to',
    content: verbs.length === 1 ? verbs[0] : 'update',
    sync: `follow ${reasons.length === 1 ? reasons[0] : count(reasons.length, 'code change')} in`,
  };
  const opening = `docs(${type}): ${actions[type]}`;
  const named = `${opening} ${list(unique(steps.map(({ path }) => nameOf(path))))}`;
  return named.length <= 72 ? named : `${opening} ${count(steps.length, 'file')}`;
}

const purposes: Record<CommitType, string> = {
  fix: 'Corrects link targets and markup.',
  style: 'Brings spelling and layout in line with the other pages.',
  content: 'Changes what the docs say.',
  sync: 'Keeps the docs in step with the code.',
};

function bodyOf(type: CommitType, steps: Step[], review: string): string {
  const files = steps.map(({ path, verb, sections, reasons }) => {
    const where = verb === 'update' ? list(sections, 4) : `${verb === 'add' ? 'added' : 'removed'}`;
    const why = reasons.length > 0 ? ` (${reasons.slice(0, 6).join(', ')})` : '';
    return `- ${path}${where && `: ${where}`}${why}`;
  });
  return [purposes[type], files.join('\n'), review].join('\n\n');
}
