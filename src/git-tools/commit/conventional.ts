import { CommitParser } from 'conventional-commits-parser';
import type { GitSettings } from '../../config/sections/git.js';
import type { Change } from '../../change/change.js';
import { redact } from '../../secrets/secrets.js';
import { list, truncate } from '../../text/phrases.js';

export interface Conventional {
  type: string;
  scope?: string;
  subject: string;
  breaking: boolean;
  /** The text of its `BREAKING CHANGE` footers. */
  notes: string[];
}

// The parser's own pattern misses the `!` of `feat(api)!: …`.
const parser = new CommitParser({
  headerPattern: /^([a-z][a-z-]*)(?:\(([^()]+)\))?(!)?: +(\S.*)$/i,
  headerCorrespondence: ['type', 'scope', 'mark', 'subject'],
});

/** Parsing is by regular expressions, so very long text is cut first. */
const longest = { header: 500, body: 10_000 };

export function parseConventional(header: string, body = ''): Conventional | undefined {
  if (header.trim() === '') return undefined;
  const parsed = parser.parse(
    `${header.slice(0, longest.header)}\n\n${body.slice(0, longest.body)}`,
  );
  if (!parsed.type || !parsed.subject) return undefined;
  const notes = parsed.notes.filter(({ title }) => title === title.toUpperCase());
  return {
    type: parsed.type.toLowerCase(),
    scope: parsed.scope ?? undefined,
    subject: parsed.subject,
    breaking: Boolean(parsed.mark) || notes.length > 0,
    notes: notes.map(({ text }) => text),
  };
}

export function prefixOf(parts: Pick<Conventional, 'type' | 'scope' | 'breaking'>): string {
  return `${parts.type}${parts.scope ? `(${parts.scope})` : ''}${parts.breaking ? '!' : ''}: `;
}

/** Completes a sentence that starts with the header; `undefined` when nothing is wrong. */
export function faultOf(header: string, settings: GitSettings): string | undefined {
  // Git and GitHub word these themselves.
  if (/^(Revert|Reapply) ".+"/.test(header)) return undefined;
  if (/^(fixup|squash|amend)! /.test(header)) return 'is waiting to be squashed';
  const parsed = parseConventional(header);
  if (!parsed) return 'does not have the form `type(scope): subject`';
  if (!settings.types.includes(parsed.type)) {
    return `has the type \`${parsed.type}\`; use ${list(settings.types, Infinity, 'or')}`;
  }
  const stranger = parsed.scope?.split(/, */).find((scope) => !settings.scopes.includes(scope));
  if (stranger && settings.scopes.length > 0) {
    return `has the scope \`${stranger}\`; use ${list(settings.scopes, 20, 'or')}`;
  }
  const { length } = [...header.replace(/ \(#\d+\)$/, '')];
  if (length <= settings.headerLength) return undefined;
  return `has ${length} characters; the limit is ${settings.headerLength}`;
}

export interface Breach {
  /** Absent for the title. */
  commit?: string;
  header: string;
  fault: string;
}

/** Where a pull request's title and commits break the convention, as far as the settings ask. */
export function findBreaches(
  title: string,
  commits: Change['commits'],
  settings: GitSettings,
): Breach[] {
  const own = settings.checkCommits ? commits.filter(({ parents }) => parents.length < 2) : [];
  const headers = [
    ...(settings.checkTitle ? [{ header: title }] : []),
    ...own.map(({ id, subject }) => ({ commit: id.slice(0, 7), header: subject })),
  ];
  return headers.flatMap(({ header, ...place }) => {
    const fault = faultOf(header, settings);
    return fault ? { ...place, header: truncate(redact(header), 100), fault: redact(fault) } : [];
  });
}
