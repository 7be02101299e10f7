import { groupBy, memoize, unique } from '../../collections.js';
import { filesWithWords } from '../../git/grep.js';
import type { Git } from '../../git/git.js';
import type { Snapshot } from '../../git/snapshot.js';
import { normalizeScopeEntry } from '../plan/lock-roots.js';
import { ancestorsOf, folderOf, nameOf } from '../../text/paths.js';
import { words } from '../../text/phrases.js';

/** A name that more files than this define, or carry, says nothing about which is meant. */
const mostMatches = 3;
const mostSymbols = 20;

const pathLike = /[\p{L}\d_@$.*/\\[\]+-]+/gu;
const symbolLike =
  /`([\w$.]+)(?:\([^`]*\))?`|\b(\w+)\(\)|\b([A-Za-z]*[a-z][A-Z]\w*|[A-Za-z]\w*_\w+)\b/g;
const testWords = new Set(['test', 'tests', 'spec', 'specs', 'it']);

/** Turns what an issue says about places into paths of one commit. */
export class ScopeFinder {
  readonly #folders: Set<string>;
  readonly #byName: Map<string, string[]>;
  readonly #testsBySubject: Map<string, string[]>;

  constructor(
    private readonly git: Git,
    private readonly snapshot: Snapshot,
    private readonly kindOf: (path: string) => string,
  ) {
    const paths = [...snapshot.files.keys()];
    this.#folders = new Set(unique(paths.map(folderOf)).flatMap((at) => [at, ...ancestorsOf(at)]));
    this.#byName = groupBy(paths, nameOf);
    this.#testsBySubject = groupBy(
      paths.filter((path) => kindOf(path) === 'test' && isNamedAsTest(path)),
      subjectOf,
    );
  }

  /** The entries of a Scope section. Of a sentence, only the paths in it are kept. */
  stated(entries: readonly string[]): string[] {
    const kept = entries.flatMap((entry) => {
      if (!/\s/.test(entry) || this.#exists(normalizeScopeEntry(entry))) return [entry];
      return tokensOf(entry).filter((token) => /\w\/|\.\w/.test(token));
    });
    return unique(
      kept.flatMap((entry) => {
        const named = this.#named(entry);
        return named.length === 1 && !entry.includes('/') ? named : [entry];
      }),
    );
  }

  /** The paths and symbols that `text` names, with their tests. */
  readonly inferred = memoize(async (text: string): Promise<string[]> => {
    const named = tokensOf(text).flatMap((token) =>
      // A plain word is not taken for the folder of that name.
      /[./]/.test(token) ? this.#named(token) : [],
    );
    const files = unique([...named, ...(await this.#definitions(text, named))]);
    return unique([...files, ...files.flatMap((path) => this.#testsOf(path))]);
  });

  #exists(path: string): boolean {
    return path !== '' && (this.snapshot.has(path) || this.#folders.has(path));
  }

  #named(token: string): string[] {
    const path = normalizeScopeEntry(token);
    if (this.#exists(path)) return [path];
    const endings = (this.#byName.get(nameOf(path)) ?? []).filter((at) => at.endsWith(`/${path}`));
    if (endings.length > 0) return endings.length <= mostMatches ? endings : [];
    // A file that is yet to be written, or a pattern, in a folder that exists.
    const isNew = /\.\w+$|\*/.test(path) && this.#exists(folderOf(path.replace(/\*.*/, '')));
    return isNew ? [path] : [];
  }

  async #definitions(text: string, named: readonly string[]): Promise<string[]> {
    const symbols = unique(
      [...text.matchAll(symbolLike)].flatMap(([, span, call, word]) => {
        const name = span ?? call ?? word ?? '';
        return this.#byName.has(name) ? [] : name.split('.');
      }),
    )
      .filter((name) => name.length > 2)
      .slice(0, mostSymbols);
    const candidates = await filesWithWords(this.git, this.snapshot.id, symbols);
    const sources = candidates.filter((path) => this.kindOf(path) === 'source');
    const searches = symbols.map((name) => ({
      pattern: definitionOf(name),
      paths: [] as string[],
    }));
    for await (const [path, source = ''] of this.snapshot.texts(sources)) {
      for (const { pattern, paths } of searches) if (pattern.test(source)) paths.push(path);
    }
    return searches.flatMap(({ paths }) =>
      paths.length > mostMatches || paths.some((path) => named.includes(path)) ? [] : paths,
    );
  }

  /** Tests named after the file; of several, those whose folders are most like its own. */
  #testsOf(path: string): string[] {
    if (this.#folders.has(path)) {
      const inner = path.replace(/^(src|lib)\//, '');
      return ['test', 'tests', 'spec']
        .map((at) => `${at}/${inner}`)
        .filter((at) => this.#exists(at));
    }
    if (this.kindOf(path) !== 'source') return [];
    const own = folderWords(path);
    const byDistance = groupBy(this.#testsBySubject.get(subjectOf(path)) ?? [], (test) => {
      const other = folderWords(test);
      return unique([...own, ...other]).length - own.filter((word) => other.includes(word)).length;
    });
    const nearest = byDistance.get(Math.min(...byDistance.keys())) ?? [];
    return nearest.length <= mostMatches ? nearest : [];
  }
}

function tokensOf(text: string): string[] {
  const tokens = text.replace(/\bhttps?:\/\/\S+/g, ' ').match(pathLike) ?? [];
  return unique(
    tokens.filter(({ length }) => length < 300).map((token) => token.replace(/\.+$/, '')),
  );
}

/** Test folders also hold fixtures, which may share a name with any source file. */
function isNamedAsTest(path: string): boolean {
  return path.includes('__tests__/') || words(nameOf(path)).some((word) => testWords.has(word));
}

/** `parser.ts`, `parser.test.ts`, `test_parser.py` and `ParserTest.java` share one. */
function subjectOf(path: string): string {
  return words(nameOf(path).replace(/\.\w+$/, ''))
    .filter((word) => !testWords.has(word))
    .join(' ');
}

function folderWords(path: string): string[] {
  const generic = ['src', 'lib', 'main'];
  return unique(words(folderOf(path))).filter(
    (word) => !testWords.has(word) && !generic.includes(word),
  );
}

/** A declaration by keyword, a variable at the top level, or a method with a body. */
function definitionOf(symbol: string): RegExp {
  const name = symbol.replaceAll('$', '\\$');
  const forms = [
    `^[ \\t]*(?:[\\w()]+ +){0,4}(?:function\\*?|class|interface|enum|struct|trait|def|fn|func(?: \\([^)\\n]*\\))?) +${name}\\b`,
    `^(?:(?:export|pub|declare) +)*(?:const|let|var|static|type) +${name}\\b`,
    `^${name} *(?::[^=\\n]+)?=[^=]`,
    `^[ \\t]+(?:(?:public|private|protected|static|async) +(?:[\\w<>[\\],]+ +){0,3})?${name}\\([^()\\n]*\\)[^=;()\\n]*\\{$`,
  ];
  return new RegExp(forms.join('|'), 'm');
}
