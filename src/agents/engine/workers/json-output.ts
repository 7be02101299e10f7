import type * as z from 'zod';
import { parseJsonObject } from '../../../text/json.js';

/** The lines of `text` that are JSON of the given shape. */
export function jsonLines<Shape>(text: string, schema: z.ZodType<Shape>): Shape[] {
  return text.split('\n').flatMap((line) => {
    const parsed = schema.safeParse(parseJsonObject(line));
    return parsed.success ? [parsed.data] : [];
  });
}

/** The last JSON object that starts a line: models wrap theirs in prose and code fences. */
export function lastJsonObject(text: string): unknown {
  const tries = 20;
  const starts = [...text.matchAll(/^\{/gm)].slice(-tries).reverse();
  const ends = [...text.matchAll(/\}[ \t\r]*$/gm)].slice(-tries).reverse();
  for (const start of starts) {
    for (const end of ends) {
      const value = parseJsonObject(text.slice(start.index, end.index + 1));
      if (value !== undefined) return value;
    }
  }
  return undefined;
}
