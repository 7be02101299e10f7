import type { Snapshot } from '../../git/snapshot.js';
import { isRecord } from '../../text/json.js';

export type JsonObject = Record<string, unknown>;

export function asObject(value: unknown): JsonObject {
  return isRecord(value) ? value : {};
}

/** The strings of a field that may hold one string or a list. */
export function asStrings(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}

/** Tolerates comments, trailing commas and damage, as editors do. */
export async function readJsonFiles(
  snapshot: Snapshot,
  paths: string[],
): Promise<Map<string, JsonObject>> {
  const { parse } = await import('jsonc-parser');
  const files = new Map<string, JsonObject>();
  for await (const [path, text] of snapshot.texts(paths)) {
    try {
      files.set(path, asObject(parse(text ?? '')));
    } catch {
      // Nesting deep enough to overflow the stack is no usable manifest.
      files.set(path, {});
    }
  }
  return files;
}
