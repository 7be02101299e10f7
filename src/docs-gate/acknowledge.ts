import { normalize } from '../text/decode.js';
import { withoutComments } from '../text/markdown-comments.js';
import type { Finding } from './schema.js';

/** Not in a quote or a code span, where it is being discussed rather than said. */
const statement =
  /^(?:[-*] +)?docs-ack: *(`[^`\n]+`|"[^"\n]+"|\S+?):? +(?:[-–—:]+ +)?(\S*\p{L}.*)$/gimu;

/**
 * Applies `docs-ack: WHAT - reason` lines. WHAT is a rule, a page, `page:line`, or the name or link
 * that a finding is about. The finding stays, with its reason, and no longer fails a gate.
 */
export function acknowledge<Item extends Finding & { subject: string }>(
  findings: Item[],
  texts: readonly string[],
): Item[] {
  const visible = texts
    .map((text) => withoutComments(normalize(text)).replace(/^```[^]*?^```/gm, ''))
    .join('\n');
  const statements = [...visible.matchAll(statement)].map(([, what = '', reason = '']) => ({
    what: what.replace(/^[`"]|[`"]$/g, ''),
    reason: reason.trim(),
  }));
  return findings.map((finding) => {
    const { rule, path, line, subject } = finding;
    const names = [rule, path, `${path}:${line}`, subject];
    const reason = statements.find(({ what }) => names.includes(what))?.reason;
    return reason ? { ...finding, severity: 'info', acknowledged: reason } : finding;
  });
}
