import { append, unique } from '../../collections.js';
import type { Priority } from '../plan/item.js';
import { splitScope } from '../plan/scope.js';
import { words } from '../../text/phrases.js';
import { visibleLines, type Line } from './visible-text.js';

/** What the body of an issue asks for. Nothing here has been checked against the repository. */
export type IssueText = ReturnType<typeof parseIssueText>;

interface IssueReference {
  /** `owner/name`, when the text names one. */
  repository?: string;
  number: number;
}

const headings = {
  objective: /^(objectives?|goals?|task|summary|description)$/,
  scope: /^((unit |write )?scope|files|paths)$/,
  constraints: /^constraints?$/,
  invariants: /^invariants?$/,
  proof: /^(proof|validation)( commands?)?$|^test commands?$/,
  priority: /^priority$/,
  delivery: /^delivery( mode)?$/,
  dependencies: /^(depends on|blocked by|dependencies)$/,
};

type Section = keyof typeof headings;

/** In running text, "Validation: …" or "Files: …" is more often a remark than a section. */
const plainLabel =
  /^(objective|scope|constraints?|invariants?|proof( command)?|priority|delivery|depends on|blocked by)$/i;
const dependencyLine = /^(?:- )?[*_]*(?:this |it )?(?:is )?(?:blocked[ -]by|depends[ -]on)\b/i;
const sentence = /^\p{Lu}\p{Ll}+ /u;
const noAnswer = /^(_?no response_?|none|n\/?a|tbd|unknown|-+)\.?$/i;
const reference =
  /(?:https?:\/\/[^\s/]+\/)?(?:\b([\w-]{1,39}\/[\w.-]{1,100}))?(?:#|\/(?:issues|pull)\/)(\d{1,9})\b/g;
const dependencyPhrase =
  /(?<!\b(?:not|longer|n['’]t) )\b(?:blocked[ -]by|depends[ -]on)\b[:*_ ]*((?:(?:issues? |PR )?\S{0,200}?[#/]\d+\b(?:[,;& ]|and\b)*)+)/gi;

/** Reads the issue form, or ordinary headings, `**bold**` lines and `Label: value` lines. */
export function parseIssueText(body: string) {
  const lines = visibleLines(body);
  const sections = splitSections(lines);
  function entries(section: Section): string[] {
    return (sections.get(section) ?? [])
      .map(({ text }) => text.trim().replace(/^[-*+] +(\[[ x]\] +)?/i, ''))
      .filter((text) => text !== '' && !noAnswer.test(text));
  }

  const prose = lines.flatMap(({ kind, text }) =>
    kind === 'code' ? [] : text.replace(/`[^`]*`/g, ''),
  );
  const phrases = [...prose.join('\n').matchAll(dependencyPhrase)].map(([, named]) => named);
  return {
    objective: objectiveOf(sections.get('objective') ?? []),
    scope: unique(entries('scope').flatMap(scopeEntries)),
    constraints: entries('constraints'),
    invariants: entries('invariants'),
    proof: proofOf(sections.get('proof') ?? [], entries('proof')),
    priority: priorityOf(entries('priority').join(' ')),
    delivery: deliveryOf(entries('delivery').join(' ')),
    dependencies: referencesIn([...phrases, ...entries('dependencies')].join(' ')),
  };
}

function sectionNamed(label: string): Section | undefined {
  const name = words(
    label
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\([^()]*\)|\d/g, ''),
  ).join(' ');
  return (Object.keys(headings) as Section[]).find((section) => headings[section].test(name));
}

/** Whatever stands under no known heading belongs to the objective. */
function splitSections(lines: readonly Line[]): Map<Section, Line[]> {
  const sections = new Map<Section, Line[]>();
  let current: Section = 'objective';
  for (const line of lines) {
    const labelled = line.kind === 'code' ? undefined : labelOf(line);
    if (labelled?.value) {
      append(sections, labelled.section, { kind: 'text', text: labelled.value });
    } else if (labelled) {
      current = labelled.section;
    } else {
      if (line.kind === 'heading') current = 'objective';
      // Such a line is often added at the very end, where it would pass for a proof command.
      const isAside =
        line.kind === 'text' && current !== 'dependencies' && dependencyLine.test(line.text);
      append(sections, isAside ? 'objective' : current, line);
    }
  }
  return sections;
}

function labelOf({ kind, text }: Line): { section: Section; value: string } | undefined {
  // `**Scope**`, `**Scope:** a` or `**Scope**: a`, but not bold text that runs on into a sentence.
  const bold = /^(?:- )?(\*\*|__)(?<label>[^*:]{1,40}?)(?::\1|\1\s*:|\1$)(?<value>.*)$/.exec(text);
  const plain = /^(?:- )?(?<label>[^:`]{1,40}):(?<value>.*)$/.exec(text);
  const { label = text, value = '' } = (bold ?? plain)?.groups ?? {};
  const isLabel =
    kind === 'heading' || bold !== null || (plain !== null && plainLabel.test(label.trim()));
  const section = isLabel ? sectionNamed(label) : undefined;
  return section && { section, value: value.trim() };
}

function objectiveOf(lines: readonly Line[]): string {
  return lines
    .filter(({ text }) => !noAnswer.test(text))
    .map(({ kind, text }) => ({ heading: '## ', code: '    ', text: '' })[kind] + text)
    .join('\n')
    .replace(/^\n+/, '')
    .trimEnd();
}

function codeSpans(text: string): string[] {
  return [...text.matchAll(/`([^`]+)`/g)].map(([, span = '']) => span.trim()).filter(Boolean);
}

function scopeEntries(line: string): string[] {
  const spans = codeSpans(line);
  return (spans.length > 0 ? spans : [line]).flatMap(splitScope);
}

/** A code block is one script. Without one, code spans are the commands, or else the lines are. */
function proofOf(lines: readonly Line[], entries: readonly string[]): string[] {
  const code = lines.filter(({ kind }) => kind === 'code').map(({ text }) => text);
  if (code.length === 0) {
    const spans = entries.flatMap(codeSpans);
    const commands = spans.length > 0 ? spans : entries.filter((entry) => !sentence.test(entry));
    return commands.map((command) => command.replace(/^\$ /, ''));
  }
  const typed = code.some((line) => line.startsWith('$ '))
    ? code.filter((line) => line.startsWith('$ ')).map((line) => line.slice(2))
    : code;
  const script = typed.filter((line) => !/^\s*(#|$)/.test(line) && !noAnswer.test(line));
  // Without `set -e`, only the last line of a script would decide whether it passes.
  return script.length > 1 ? [['set -e', ...typed].join('\n')] : script.map((line) => line.trim());
}

export function priorityOf(text: string): Priority | undefined {
  if (/\b(high(est)?|urgent|critical|p[01])\b/i.test(text)) return 'high';
  if (/\b(low(est)?|minor|p[34])\b/i.test(text)) return 'low';
  return /\b(medium|normal|p2)\b/i.test(text) ? 'medium' : undefined;
}

function deliveryOf(text: string): 'commit_first' | 'patch_first' | undefined {
  if (/patch/i.test(text)) return 'patch_first';
  return /commit|pull request/i.test(text) ? 'commit_first' : undefined;
}

function referencesIn(text: string): IssueReference[] {
  const found = new Map<string, IssueReference>();
  for (const [, repository, digits] of text.matchAll(reference)) {
    const number = Number(digits);
    if (number > 0) found.set(`${repository}#${number}`, { repository, number });
  }
  return [...found.values()];
}
