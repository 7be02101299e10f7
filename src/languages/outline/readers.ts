import { memoize } from '../../collections.js';
import type { Language } from '../language.js';
import { languageOf } from '../languages.js';
import { Parses } from '../parses.js';
import type { Sources } from '../sources.js';

interface Request {
  path: string;
  sources: Sources;
  [other: string]: unknown;
}

const readerOf = memoize((language: Language) => ({
  ...language,
  parse: ({ path, sources }: Request) => new Parses().file(sources, path),
}));

/** The language of `path`, with a way to parse a file that nothing else reads. */
export function readerFor(path: string): ReturnType<typeof readerOf> | undefined {
  const language = languageOf(path);
  return language && readerOf(language);
}
