import { redact } from '../../secrets/secrets.js';
import { list, truncate } from '../../text/phrases.js';
import { definitionOf, type Term } from '../../languages/program/term.js';

/** Source on one line, the same however a formatter wrapped it. */
export function oneLine(source: string): string {
  return source
    .replace(/\s+/g, ' ')
    .replace(/([([{<]) /g, '$1')
    .replace(/,? ?([)\]}])/g, '$1')
    .trim();
}

/** Equal for two pieces of source that differ only in layout and quotes. */
export function fingerprint(source: string | undefined): string | undefined {
  return source && oneLine(source).replace(/[\s"'`]/g, '');
}

export function code(text: string): string {
  return `\`${truncate(redact(text.replace(/\s+/g, ' ')).replaceAll('`', "'"), 80) || '""'}\``;
}

export function codes(texts: readonly string[], most = 3): string {
  return list(texts.map(code), most);
}

/** The value of a credential is never shown, however weak it is. */
export function shownValue(name: string, value: string | undefined): string | undefined {
  const isCredential =
    /(pass(word|wd|phrase)?|pwd|secret|token|[_.-]key|apikey|credentials?|dsn)$/i.test(name);
  return isCredential && value && !/^(true|false|\d{1,5})$/i.test(value) ? '[redacted]' : value;
}

/** One way in which a declaration changed; `text` completes a sentence that starts with its name. */
export interface Difference {
  text: string;
  breaking?: boolean;
  widens?: boolean;
}

function weightOf({ breaking, widens }: Difference): number {
  return Number(breaking ?? false) * 2 + Number(widens ?? false);
}

/** Gravest first. */
export function summarize(differences: readonly Difference[]) {
  const texts = differences.toSorted((a, b) => weightOf(b) - weightOf(a)).map(({ text }) => text);
  const rest = texts.length - 3;
  return {
    detail: list(rest > 1 ? [...texts.slice(0, 3), `changes in ${rest} more ways`] : texts),
    breaking: differences.some(({ breaking }) => breaking),
    ...(differences.some(({ widens }) => widens) && { widens: true }),
  };
}

/** How a default changed, if it did. */
export function defaultDifference(name: string, before?: string, after?: string): Difference[] {
  if (fingerprint(before) === fingerprint(after)) return [];
  const [was, is] = [shownValue(name, before), shownValue(name, after)];
  if (is === undefined) return [{ text: `no longer defaults to ${code(was ?? '')}` }];
  if (was === is) return [{ text: 'has a different default' }];
  const instead = was === undefined ? '' : ` instead of ${code(was)}`;
  return [{ text: `now defaults to ${code(is)}${instead}` }];
}

/** A default as a reader would type it, if it is a literal or a constant of the same file. */
export function valueOf(given: Term | undefined): string | undefined {
  const isConstant = given?.kind === 'name' && /^([A-Z][A-Z\d_]+|default\w+)$/.test(given.name);
  const term = isConstant ? definitionOf(given)?.value : given;
  if (term?.kind === 'text') return term.name || undefined;
  const isPlain = /^(-?\d[\w.]*( ?\* ?[\w.]+)*|true|false|True|False)$/.test(term?.source ?? '');
  return term && (isPlain || term.kind === 'list') ? oneLine(term.source) : undefined;
}
