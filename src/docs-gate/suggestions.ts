import { groupBy } from '../collections.js';
import { redact } from '../secrets/secrets.js';
import { applyEdits, type Edit } from './edits.js';
import type { Fault } from './inspect.js';
import type { Library } from './library.js';
import type { Lines } from './page/spans.js';
import type { Finding } from './schema.js';

export function isFixable(fault: Fault): boolean {
  return Boolean(fault.edits?.length) && fault.acknowledged === undefined;
}

/** Findings on one line get the same suggestion, with all their fixes, since each replaces the line. */
export async function withSuggestions(faults: Fault[], library: Library): Promise<Finding[]> {
  const suggestions = new Map<Fault, string>();
  for (const [path, fixable] of groupBy(faults.filter(isFixable), (fault) => fault.path)) {
    const lines = (await library.page(path))?.lines;
    if (!lines) continue;
    const local = fixable.filter(({ edits = [], line }) =>
      edits.every((edit) => staysOn(lines, line, edit)),
    );
    for (const [line, together] of groupBy(local, (fault) => fault.line)) {
      const offset = lines.start(line);
      const edits = together
        .flatMap((fault) => fault.edits ?? [])
        .map(({ start, end, text }) => ({
          start: Math.max(0, start - offset),
          end: end - offset,
          text,
        }));
      const suggestion = applyEdits(lines.text(line), edits);
      // Reports mask secrets, and a masked line must not be offered as the new one.
      if (redact(suggestion) !== suggestion) continue;
      for (const fault of together) suggestions.set(fault, suggestion);
    }
  }
  return faults.map((fault) => {
    const { rule, severity, path, line, message, acknowledged, withheld } = fault;
    const suggestion = suggestions.get(fault);
    return {
      ...{ rule, severity, path, line, message: redact(message) },
      ...(suggestion !== undefined && { suggestion }),
      ...(isFixable(fault) && { fixable: true }),
      ...(withheld !== undefined && { withheld }),
      ...(acknowledged !== undefined && { acknowledged }),
    };
  });
}

/** An edit that removes the line may take a blank line before it along. */
function staysOn(lines: Lines, line: number, { start, end, text }: Edit): boolean {
  const removesLine = text === '' && start <= lines.start(line) && end === lines.start(line + 1);
  return removesLine || (start >= lines.start(line) && end <= lines.end(line));
}
