import { groupBy } from '../collections.js';
import { redact } from '../secrets/secrets.js';
import { applyEdits, type Edit } from './edits.js';
import type { Fault } from './inspect.js';
import type { Library } from './library.js';
import type { Lines } from './page/spans.js';
import type { Finding } from './schema.js';
import { withholdHarmful } from './withhold.js';

function isFixable(fault: Fault): boolean {
  return Boolean(fault.edits?.length) && fault.acknowledged === undefined;
}

export function fixableByPage(faults: Fault[]): Map<string, Fault[]> {
  return groupBy(faults.filter(isFixable), (fault) => fault.path);
}

/** Takes the harmful fixes off `faults`, and words those that are left as suggestions. */
export async function offerFixes(faults: Fault[], library: Library): Promise<void> {
  for (const [path, fixable] of fixableByPage(faults)) {
    const [page, bytes] = await Promise.all([
      library.page(path),
      library.tree.snapshot.bytes(path),
    ]);
    if (!page || !bytes) continue;
    withholdHarmful(page, bytes, fixable);
    suggest(page.lines, fixable.filter(isFixable));
  }
}

/** Findings on one line get the same suggestion, with all their fixes, since each replaces the line. */
function suggest(lines: Lines, fixable: Fault[]): void {
  const local = fixable.filter(({ edits = [], line }) =>
    edits.every((edit) => staysOn(lines, line, edit)),
  );
  for (const [line, together] of groupBy(local, (fault) => fault.line)) {
    const offset = lines.start(line);
    const edits = together
      .flatMap((fault) => fault.edits ?? [])
      .map((edit) => ({
        ...edit,
        start: Math.max(0, edit.start - offset),
        end: edit.end - offset,
      }));
    const suggestion = applyEdits(lines.text(line), edits);
    // Reports mask secrets, and a masked line must not be offered as the new one.
    if (redact(suggestion) !== suggestion) continue;
    for (const fault of together) fault.suggestion = suggestion;
  }
}

export function findingOf(fault: Fault): Finding {
  const { subject, edits, withheld, acknowledged, ...finding } = fault;
  return {
    ...finding,
    message: redact(fault.message),
    ...(subject && subject !== fault.message && { subject: redact(subject) }),
    ...(isFixable(fault) && { fixable: true }),
    ...(withheld !== undefined && { withheld }),
    ...(acknowledged !== undefined && { acknowledged }),
  };
}

/** An edit that removes the line may take a blank line before it along. */
function staysOn(lines: Lines, line: number, { start, end, text }: Edit): boolean {
  const removesLine = text === '' && start <= lines.start(line) && end === lines.start(line + 1);
  return removesLine || (start >= lines.start(line) && end <= lines.end(line));
}
