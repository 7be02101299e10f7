import { unique } from '../../../collections.js';
import { columnOf } from '../../../text/csv.js';

const token = /\{\{|\}\}|\{([^{}\n]+)\}/g;

/** Fills `{column}` in one pass, so that braces inside a cell are never read as a placeholder. */
export function renderInstruction(
  template: string,
  headers: string[],
  cells: readonly string[],
): string {
  return template.replace(token, (whole, name: string | undefined) => {
    if (name === undefined) return whole.charAt(0);
    return cells[columnOf({ headers }, name)] ?? whole;
  });
}

/** Placeholders that name no column. They stay as typed, but are usually a slip. */
export function unknownPlaceholders(template: string, headers: string[]): string[] {
  const names = [...template.matchAll(token)].flatMap(([, name]) => name ?? []);
  return unique(names).filter((name) => /^[\w -]+$/.test(name) && columnOf({ headers }, name) < 0);
}
