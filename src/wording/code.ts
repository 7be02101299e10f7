import { redact } from '../secrets/secrets.js';
import { list, truncate } from '../text/phrases.js';

/** Secrets go before the text is cut, since half of one would no longer be recognised. */
export function code(text: string): string {
  return `\`${truncate(redact(text.replace(/\s+/g, ' ')).replaceAll('`', "'"), 80) || '""'}\``;
}

export function codes(texts: readonly string[], most = 3): string {
  return list(texts.map(code), most);
}

/** `text` in code after `lead`, or nothing when there is no text. */
export function clause(lead: string, text: string | undefined): string {
  return text === undefined ? '' : ` ${lead} ${code(text)}`;
}

/** The first few ways in which something changed, and how many more there are. */
export function listed(clauses: readonly string[]): string {
  const rest = clauses.length - 3;
  return list(rest > 1 ? [...clauses.slice(0, 3), `changes in ${rest} more ways`] : clauses);
}
