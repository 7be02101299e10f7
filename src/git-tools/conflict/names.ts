import { extensionOf } from '../../text/paths.js';

// Names are read from single lines, as a conflicted file may be in any language, or in none.

const importLine =
  /^(import .*['"];?|import [\w.*]+( as \w+)?;?|from [\w.]+ import [\w, ]+|(const|var) .* = require\(.*\);?|export (\*|\{.*\}) from .*|(pub )?(use|mod) .*;|#include .*|using [\w.]+;)\s*$/;
const goImport = /^\t(\w+ )?"[\w./-]+"\s*$/;

const keywords = new Set(
  `_ and as assert async await bool boolean break case catch class const continue crate def default defer del do done
  elif else elsif end enum except export extends false False fi final finally float fn for foreach from fun func
  function if impl implements import in include instanceof int interface is lambda let loop match mod mut new nil None
  not null number or package pass private protected pub public raise range require return self Self static str string
  struct super switch then this throw throws trait true True try type typeof undefined unless use using val var void
  when where while with yield`.split(/\s+/),
);

const identifier = /(?<![\p{L}\p{N}_])[\p{L}_][\p{L}\p{N}_]*/gu;
const comment = /^\s*(#(\s|$)|\* |\*\/|-- ).*|(^|\s)(\/\/|# ).*|\/\*.*?(\*\/|$)/g;
const plainString = /(?<!\w)(['"])(?:\\.|(?!\1)[^\\\n])*\1/g;

const declaringWord =
  /\b(?:const|let|var|val|def|defp|class|function|func|fun|fn|type|interface|struct|enum|trait|define|sub)\*?\s+(?:mut\s+|self\.|\([^)]*\)\s*)?([\p{L}_][\p{L}\p{N}_]*)/gu;
/** Each captures a stretch of a line in which names are introduced. */
const bindings = [
  /^\s*(?:export |local |readonly )?([$@\w, ]+?)\s*(?::[^=]*)?[:?]?=(?![=>])/g,
  /\b(?:const|let|var)\s*[[({]([^=]*)/g,
  /\b(?:def|function|func|fun|fn|catch)\b[^(]*\((.*)/g,
  /(\([^()]*\)|\w+)\s*[=-]>/g,
  /\|([\w, ]+)\|/g,
  /\b(?:for|if)\b[ (]*(.*?)(?: in | of |:=)/g,
  /\bas (\w+)/g,
];
/** `int count = 0;` Elsewhere, two words in a row declare nothing. */
const typeFirst =
  /(?:^|[(,])\s*(?:(?!(?:return|throw|new|else|case)\b)[\w.:<>[\]]+[ *&]+)+(\w+)\s*(?=[=;,()])/g;
const typeFirstFamily = /^\.(c|java|cs|dart|m|groovy|proto)$/;
/** The patterns above are slow on minified lines. */
const longestLine = 400;

/** Files of one family can use each other's declarations. */
export function familyOf(path: string): string {
  return extensionOf(path)
    .replace(/^\.([cm]?[jt]sx?|vue|svelte|astro)$/, '.js')
    .replace(/^\.(h|hh|hpp|cc|cpp|cxx)$/, '.c')
    .replace(/^\.(kt|scala)$/, '.java');
}

export function isImport(line: string, path: string): boolean {
  return importLine.test(line) || (path.endsWith('.go') && goImport.test(line));
}

/** The names that an import line may bring into scope. */
export function boundNames(line: string): string[] {
  const bare = line.replace(/^from \S+|(['"]).*\1|\w+(\.|::|\/)|\w+ as /g, '');
  return wordsIn(bare).filter((word) => word !== 'h');
}

export function wordsIn(text: string): string[] {
  return (text.match(identifier) ?? []).filter((word) => !keywords.has(word));
}

/** The names in a line of code. A string counts where it names a module, and for what it interpolates. */
export function namesIn(line: string, path: string): string[] {
  if (isImport(line, path)) return wordsIn(line);
  const code = line.replace(plainString, (text) => text.match(/\$\w+|\{[^}]*\}/g)?.join(' ') ?? '');
  return wordsIn(code.replace(comment, ''));
}

/** Whether the line holds nothing else, as in a list of imports. */
export function isListed(name: string, line: string): boolean {
  return line.trim().replace(/^type |,$/g, '') === name;
}

/** The names that follow a word such as `function` or `let`. */
export function declaredIn(line: string): string[] {
  const code = line.replace(plainString, '').replace(comment, '');
  return [...code.matchAll(declaringWord)].flatMap(([, name = '']) => wordsIn(name));
}

/** The names that a line may introduce in any way: also as parameters, targets and imports. */
export function introducedIn(line: string, path: string): string[] {
  if (isImport(line, path)) {
    // Go names a package after the end of its path.
    return goImport.test(line) ? goPackage(line) : boundNames(line);
  }
  const code = line.slice(0, longestLine).replace(plainString, '').replace(comment, '');
  const patterns = typeFirstFamily.test(familyOf(path)) ? [...bindings, typeFirst] : bindings;
  const stretches = patterns.flatMap((pattern) => [...code.matchAll(pattern)]);
  return [...declaredIn(code), ...stretches.flatMap(([, stretch = '']) => wordsIn(stretch))];
}

function goPackage(line: string): string[] {
  const [, alias, last] = /^\t(?:(\w+) )?".*?(\w+)(?:[/.]v\d+)?"/.exec(line) ?? [];
  return wordsIn(alias ?? last ?? '');
}
