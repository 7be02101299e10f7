import type { ChangedFile } from '../../change/change.js';
import { sum, unique } from '../../collections.js';
import type { GitSettings } from '../../config/sections/git.js';
import { escapeLine } from '../../render/escape.js';
import type { Concept } from '../../facts/code-schema.js';
import { isBreak } from '../../findings/breaks.js';
import type { Report } from '../../report/schema.js';
import { redact } from '../../secrets/secrets.js';
import { count, list } from '../../text/phrases.js';
import { prefixOf } from './conventional.js';
import { findReverted, type Precedent } from './precedents.js';
import { chooseScope } from './scope.js';
import { subjectsOf } from './subject.js';
import { chooseType } from './type.js';

export type MessageFacts = Pick<Report, 'concepts' | 'contracts' | 'symbols' | 'signals' | 'tests'>;

export interface MessageRequest {
  files: readonly ChangedFile[];
  facts: MessageFacts;
  precedents: readonly Precedent[];
  settings: GitSettings;
  /** What the user, or a model, has already decided. An empty scope is none. */
  given?: { type?: string; scope?: string; subject?: string; body?: readonly string[] };
}

export interface CommitMessage {
  type: string;
  /** Why that type. */
  reason: string;
  scope?: string;
  subject: string;
  /** The most characters that the subject could have. */
  room: number;
  breaking: boolean;
  header: string;
  body: string;
  footer?: string;
  message: string;
}

const width = 72;
const mostPoints = 8;

export function proposeMessage(request: MessageRequest): CommitMessage {
  const { files, facts, precedents, settings, given = {} } = request;
  const { type, reason } = given.type
    ? { type: given.type, reason: 'it was given' }
    : chooseType(files, precedents, settings.types);
  const scope = (given.scope ?? chooseScope(files, type, precedents, settings.scopes)) || undefined;
  const breaks = breaksOf(facts);
  const breaking = breaks.length > 0;
  const reverted = type === 'revert' ? findReverted(files, precedents) : undefined;

  const prefix = prefixOf({ type, scope, breaking });
  const room = Math.min(width, settings.headerLength) - prefix.length;
  const [main] = byWeight(facts.concepts, files);
  const phrases = [
    given.subject,
    reverted && (reverted.conventional?.subject ?? reverted.header),
    reverted && `Undo ${reverted.id.slice(0, 7)}`,
    ...(main ? subjectsOf(main, facts) : [`Update ${count(files.length, 'file')}`]),
  ];
  const subject = fit(
    phrases.flatMap((phrase) => (phrase ? inHabit(phrase, precedents) : [])),
    room,
  );

  const points = pointsOf(facts).filter((point) => inHabit(point, precedents) !== subject);
  const paragraphs = [
    reverted ? `This reverts commit ${reverted.id}.` : '',
    wrap(given.body?.join(' ') ?? ''),
    bullets(points) || wrap(`${sizeOf(files)}.`),
  ];
  const body = paragraphs.filter(Boolean).join('\n\n');
  const footer = breaking ? wrap(`BREAKING CHANGE: ${shortened(breaks).join('; ')}.`) : undefined;
  const header = prefix + subject;
  const message = `${[header, body, footer].filter(Boolean).join('\n\n')}\n`;
  return { type, reason, scope, subject, room, breaking, header, body, footer, message };
}

export function breaksOf({ contracts }: Pick<Report, 'contracts'>): string[] {
  return unique(contracts.filter(isBreak).map(({ name, detail }) => `\`${name}\` ${detail}`));
}

export function sizeOf(files: readonly Pick<ChangedFile, 'added' | 'deleted'>[]): string {
  const added = count(sum(files.map((file) => file.added)), 'line');
  const deleted = sum(files.map((file) => file.deleted));
  return `Adds ${added} and removes ${deleted} in ${count(files.length, 'file')}`;
}

/** Code before its tests, docs and settings; then the largest. */
export function byWeight(concepts: readonly Concept[], files: readonly ChangedFile[]): Concept[] {
  const weights = new Map(
    files.map(({ path, kind, added, deleted }) => {
      const lines = kind === 'lock' || kind === 'generated' ? 0 : added + deleted;
      return [path, (lines + 1) * (kind === 'source' ? 1000 : 1)];
    }),
  );
  function weightOf(concept: Concept): number {
    return sum(concept.files.map((path) => weights.get(path) ?? 0));
  }
  return concepts.toSorted((a, b) => weightOf(b) - weightOf(a));
}

function pointsOf({ concepts, contracts, signals, tests }: MessageFacts): string[] {
  const told = contracts.filter(
    ({ change, surface }) => change === 'changed' || surface === 'public',
  );
  const errors = signals.filter(
    ({ kind, symbol, condition }) => kind === 'error' && symbol && condition,
  );
  const titles = tests.filter(({ change }) => change === 'added').map(({ title }) => `"${title}"`);
  return unique([
    ...concepts.map(({ name }) => name),
    ...told.filter((it) => !isBreak(it)).map(({ name, detail }) => `\`${name}\` ${detail}`),
    ...errors.map((it) => `\`${it.symbol}\` raises \`${it.name}\` when \`${it.condition}\``),
    ...(titles.length > 0 ? [`Add ${count(titles.length, 'test')}: ${list(titles, 2)}`] : []),
  ]);
}

function shortened(items: readonly string[]): readonly string[] {
  if (items.length <= mostPoints) return items;
  return [...items.slice(0, mostPoints - 1), `and ${items.length - mostPoints + 1} more`];
}

function bullets(points: readonly string[]): string {
  return shortened(points)
    .map((point) => wrap(`- ${point}`, '  '))
    .join('\n');
}

/** Lower case first, no full stop, and backticks only where the repository uses them. */
function inHabit(phrase: string, precedents: readonly Precedent[]): string {
  const ticked = precedents.filter(({ header }) => header.includes('`')).length;
  const line = escapeLine(redact(phrase))
    .replace(/^\p{Lu}(?=\p{Ll})/u, (letter) => letter.toLowerCase())
    .replace(/\.+$/, '');
  return ticked > precedents.length / 10 ? line : line.replaceAll('`', '');
}

function fit(phrases: readonly string[], room: number): string {
  const fitting = phrases.find((phrase) => phrase.length <= room);
  return fitting ?? (phrases.at(-1) ?? '').slice(0, Math.max(room, 6)).replace(/[. ]+$/, '');
}

function wrap(text: string, indent = ''): string {
  const lines: string[] = [];
  for (const word of escapeLine(redact(text)).split(' ')) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(word);
    else if (last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(indent + word);
  }
  return lines.join('\n');
}
