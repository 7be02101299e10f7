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
  text: string,
): Item[] {
  const visible = text.replace(/<!--[^]*?(-->|(?![^]))|^```[^]*?^```/gm, '').replaceAll('\r', '');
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
