import { append, unique } from '../collections.js';
import type { Priority } from '../plan/item.js';
import { splitScope } from '../plan/scope.js';
import { visibleLines, type Line } from './visible-text.js';

export interface IssueReference {
  /** `owner/name`, when the text names one. */
  repository?: string;
  number: number;
}

/** What the body of an issue asks for. Nothing here has been checked against the repository. */
export interface IssueText {
  objective: string;
  scope: string[];
  constraints: string[];
  invariants: string[];
  proof: string[];
  priority?: Priority;
  delivery?: 'commit_first' | 'patch_first';
  dependencies: IssueReference[];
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

const noAnswer = /^(_?no response_?|none|n\/?a|tbd|unknown|-+)\.?$/i;
const reference =
  /(?:https?:\/\/[^\s/]+\/)?(?:\b([\w-]{1,39}\/[\w.-]{1,100}))?(?:#|\/(?:issues|pull)\/)(\d{1,9})\b/g;
const dependencyPhrase =
  /(?<!\b(?:not|longer|n['’]t) )\b(?:blocked[ -]by|depends[ -]on)\b[:*_ ]*((?:(?:issues? |PR )?\S{0,200}?[#/]\d+\b(?:[,;& ]|and\b)*)+)/gi;

/** Reads the issue form, or ordinary headings, `**bold**` lines and `Label: value` lines. */
export function parseIssueText(body: string): IssueText {
  const lines = visibleLines(body);
  const sections = splitSections(lines);
  function entries(section: Section): string[] {
    return (sections.get(section) ?? [])
      .map(({ text }) => text.trim().replace(/^[-*+] +(\[[ x]\] +)?/i, ''))
      .filter((text) => text !== '' && !noAnswer.test(text));
  }

  const prose = lines.filter(({ kind }) => kind !== 'code').map(({ text }) => text);
  const phrases = [
    ...prose
      .join('\n')
      .replace(/`[^`\n]*`/g, '')
      .matchAll(dependencyPhrase),
  ];
  const delivery = entries('delivery').join(' ');
  return {
    objective: objectiveOf(sections.get('objective') ?? []),
    scope: unique(entries('scope').flatMap(scopeEntries)),
    constraints: entries('constraints'),
    invariants: entries('invariants'),
    proof: proofOf(sections.get('proof') ?? [], entries('proof')),
    priority: priorityOf(entries('priority').join(' ')),
    delivery: deliveryOf(delivery),
    dependencies: referencesIn(
      [...phrases.map((match) => match[1]), ...entries('dependencies')].join(' '),
    ),
  };
}

function sectionNamed(label: string): Section | undefined {
  const name = (
    label
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\([^()]*\)/g, '')
      .match(/\p{L}+/gu) ?? []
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
      append(sections, current, line);
    }
  }
  return sections;
}

function labelOf({ kind, text }: Line): { section: Section; value: string } | undefined {
  const [, bold, rest] = /^(?:- )?(?:\*\*|__)([^*]{1,40}?)(?:\*\*|__)(.*)$/.exec(text) ?? [];
  // Bold text that runs on into a sentence is no label.
  const isLabel = bold !== undefined && (bold.endsWith(':') || /^(\s*:|$)/.test(rest ?? ''));
  const [, label, value = ''] = isLabel
    ? [text, bold, rest?.replace(/^\s*:/, '')]
    : (/^(?:- )?([^:`]{1,40}):(.*)$/.exec(text) ?? (kind === 'heading' ? [text, text] : []));
  const section = label === undefined ? undefined : sectionNamed(label);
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
    return (spans.length > 0 ? spans : entries).map((command) => command.replace(/^\$ /, ''));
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

function deliveryOf(text: string): IssueText['delivery'] {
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
