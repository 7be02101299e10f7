import type { WavesSettings } from '../../config/sections/waves.js';
import { escapeLine } from '../../render/escape.js';
import type { Issue } from '../../github/issues.js';
import type { Priority } from '../plan/item.js';
import { normalizeScopeEntry } from '../plan/lock-roots.js';
import { redact } from '../../secrets/secrets.js';
import { globMatcher } from '../../text/globs.js';
import { list, truncate } from '../../text/phrases.js';
import { priorityOf, type IssueText } from './issue-text.js';
import type { ScopeFinder } from './scope-finder.js';
import { withoutInvisible } from './visible-text.js';

/** An issue as a unit of work. */
export interface Brief {
  objective: string;
  /** Empty when it may change anything, and so runs alone. */
  scope: string[];
  constraints: string[];
  invariants: string[];
  proof: string[];
  priority: Priority;
  delivery: WavesSettings['delivery'];
  /** What was assumed or passed over, for the status comment. */
  remarks: string[];
  /** Why it cannot be worked on as it stands. */
  gaps: string[];
}

export interface BriefContext {
  settings: WavesSettings;
  finder: ScopeFinder;
  /** The configured or detected test command. */
  defaultProof?: string;
}

const limits = { scopeEntries: 200, entryLength: 300, wildcards: 6, proofLength: 4000 };

/** Words that would fit any issue. */
const filler = new Set(
  `a an the it its it's this that is are be to of in on for and or not no do does doesn't don't
   some something anything everything thing things stuff please pls help asap todo tbd wip fix
   make improve update change better good nice broken wrong work works working bug bugs issue
   problem code app we you i should could can need needs somehow`.split(/\s+/),
);

export function titleOf(issue: Issue): string {
  return redact(escapeLine(withoutInvisible(issue.title))) || `Issue ${issue.number}`;
}

export async function briefOf(
  issue: Issue,
  text: IssueText,
  authorWrites: boolean,
  context: BriefContext,
): Promise<Brief> {
  const objective = `${titleOf(issue)}\n\n${text.objective}`.trim();
  const scope = await scopeOf(text, objective, context);
  const proof = proofOf(text, authorWrites, context);
  const gaps = [scope.gap, proof.gap];
  if (scope.entries.length === 0 && !scope.gap && isVague(objective, text)) {
    gaps.unshift(
      'It is too vague to act on. Add an `Objective` that says what should change, and name the files under `Scope`.',
    );
  }
  const priorityLabels = issue.labels.filter((label) => /priority|^p\d$/i.test(label));
  return {
    objective: redact(objective),
    scope: scope.entries,
    constraints: text.constraints.map(redact),
    invariants: text.invariants.map(redact),
    proof: proof.entries,
    priority: text.priority ?? priorityOf(priorityLabels.join(' ')) ?? 'medium',
    delivery: text.delivery ?? context.settings.delivery,
    remarks: [scope.remark, proof.remark].filter((remark) => remark !== undefined),
    gaps: gaps.filter((gap) => gap !== undefined),
  };
}

interface Choice {
  entries: string[];
  remark?: string;
  gap?: string;
}

function quoted(entries: readonly string[]): string {
  return list(
    entries.map((entry) => `\`${truncate(redact(entry), 80)}\``),
    3,
  );
}

function isUsable(entry: string): boolean {
  const wildcards = entry.match(/\*+|\{/g) ?? [];
  const outside = /^(\.\.(\/|$)|!)/.test(normalizeScopeEntry(entry));
  return !outside && entry.length <= limits.entryLength && wildcards.length <= limits.wildcards;
}

async function scopeOf(text: IssueText, objective: string, context: BriefContext): Promise<Choice> {
  const isProtected = globMatcher(context.settings.protectedPaths);
  function isAllowed(entry: string): boolean {
    return !isProtected(normalizeScopeEntry(entry));
  }
  const stated = context.finder.stated(text.scope);
  const unusable = stated.filter((entry) => !isUsable(entry));
  if (unusable.length > 0 || stated.length > limits.scopeEntries) {
    const cause = unusable.length > 0 ? `cannot hold ${quoted(unusable)}` : 'is too long';
    return {
      entries: [],
      gap: `Its scope ${cause}. List folders, files or simple globs of this repository.`,
    };
  }
  if (stated.length > 0) {
    const entries = stated.filter(isAllowed);
    const refused = stated.filter((entry) => !isAllowed(entry));
    if (refused.length === 0) return { entries };
    const note = `Protected paths are outside every scope: ${quoted(refused)}.`;
    if (entries.length > 0) return { entries, remark: note };
    return { entries, gap: `${note} Make this change by hand, or edit \`waves.protectedPaths\`.` };
  }

  const inferred = (await context.finder.inferred(objective)).filter(isUsable).filter(isAllowed);
  if (inferred.length === 0 || inferred.length > limits.scopeEntries) {
    return {
      entries: [],
      remark: 'No scope is given and none could be inferred, so it runs alone.',
    };
  }
  const remark =
    'The scope is inferred from the paths and symbols that the issue names, and their tests.';
  return { entries: inferred, remark };
}

function proofOf(text: IssueText, authorWrites: boolean, context: BriefContext): Choice {
  const { settings, defaultProof } = context;
  const allowed = [...settings.allowedProofs, ...(defaultProof ? [defaultProof] : [])];
  const trusted =
    authorWrites ||
    text.proof.every((command) => allowed.some((rule) => isAllowedProof(command, rule)));
  if (text.proof.join('').length > limits.proofLength) {
    return { entries: [], gap: 'Its proof is too long. Put it in a script, and name that.' };
  }
  if (text.proof.length > 0 && trusted) return { entries: text.proof };

  const cause =
    text.proof.length > 0
      ? "The issue's proof is not used, because its author lacks write permission and `waves.allowedProofs` does not list it."
      : 'The issue gives no proof.';
  if (defaultProof) {
    return { entries: [defaultProof], remark: `${cause} The repository's test command is used.` };
  }
  const fix = text.proof.length > 0 ? 'Allow it there' : 'Add a command under `Proof`';
  return {
    entries: [],
    gap: `${cause} No test command was found. ${fix}, or set \`waves.proof\`.`,
  };
}

/** A final ` *` stands for plain arguments: no options, and nothing that a shell would act on. */
export function isAllowedProof(command: string, rule: string): boolean {
  if (!rule.endsWith(' *')) return command === rule;
  const start = rule.slice(0, -2);
  const rest = command.slice(start.length);
  return (
    command.startsWith(start) &&
    /^( +(\.\/)*\w[\w./:@-]*| +\.\/\.\.\.)*$/.test(rest) &&
    !rest.includes('../')
  );
}

function isVague(objective: string, text: IssueText): boolean {
  const segments = new Intl.Segmenter('en', { granularity: 'word' }).segment(
    objective.slice(0, 2000).toLowerCase().replaceAll('’', "'"),
  );
  const telling = [...segments].filter(
    ({ segment, isWordLike }) => isWordLike && !filler.has(segment) && !/^\d+$/.test(segment),
  );
  // A title alone must say more than a title and a description together.
  return telling.length < (text.objective === '' && text.proof.length === 0 ? 4 : 2);
}
