import { programLanguageOf } from '../languages.js';
import type { Sources } from '../sources.js';
import { createProgram, type Program } from './term.js';

/** Rejects with a `SyntaxError` for a file that does not parse. */
export async function openProgram(sources: Sources, path: string): Promise<Program | undefined> {
  const language = programLanguageOf(path);
  const text = language && (await sources.text(path));
  const lowered = text === undefined ? undefined : await language?.lower(sources, path, text);
  return lowered && createProgram(path, lowered);
}
