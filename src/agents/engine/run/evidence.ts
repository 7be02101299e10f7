import { escapeTerminal } from '../../../render/escape.js';
import { redact } from '../../../secrets/secrets.js';

const evidenceLength = 6000;

/** The end of a command's output, fit to be stored, shown and put in a prompt. */
export function excerpt(output: string): string {
  // Masking comes first: a cut could leave half a secret that no pattern knows.
  const text = redact(escapeTerminal(output.slice(-4 * evidenceLength))).trim();
  return text.length > evidenceLength ? `…${text.slice(-evidenceLength)}` : text;
}
