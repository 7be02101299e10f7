import type { Items, Reader, Topic } from '../readers/reader.js';
import { extensionOf } from '../text/paths.js';
import { go } from './go/index.js';
import { java } from './java/index.js';
import { javascript } from './javascript/index.js';
import type { Language } from './language.js';
import type { Side } from './program/side.js';
import { python } from './python/index.js';
import { rust } from './rust/index.js';

export const languages: readonly Language[] = [javascript, python, go, java, rust];

/** The language in which `path` is parsed. */
export function languageOf(path: string): Language | undefined {
  const extension = extensionOf(path);
  return languages.find(({ extensions }) => extensions.includes(extension));
}

/** As `languageOf`, but not for a stub. */
export function programLanguageOf(path: string): Language | undefined {
  const language = languageOf(path);
  return language?.stubs?.test(path) ? undefined : language;
}

/** The language whose import graph holds `path`, as JavaScript's holds a Vue component. */
export function importLanguageOf(path: string): Language | undefined {
  return languages.find(({ files }) => files.test(path));
}

export function languageReaders<Each extends Topic>(topic: Each): Reader<Items[Each], Side>[] {
  return languages.flatMap((language) =>
    (language.readers[topic] ?? []).map((reader) => ({
      accepts: (path: string) => programLanguageOf(path) === language,
      ...reader,
    })),
  );
}
