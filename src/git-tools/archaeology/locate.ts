import { createClassifier } from '../../change/file-kind.js';
import { languageOf } from '../../languages/languages.js';
import { Parses } from '../../languages/parses.js';
import { openSources } from '../../languages/sources.js';
import type { Git } from '../../git/git.js';
import { filesWithWords } from '../../git/grep.js';
import type { Snapshot } from '../../git/snapshot.js';

export interface Place {
  name: string;
  path: string;
  line: number;
  endLine: number;
}

const mostParsed = 200;

/** Where `name`, or a method of that name, is declared. The likeliest comes first. */
export async function findDeclarations(
  git: Git,
  snapshot: Snapshot,
  name: string,
  within?: string,
): Promise<Place[]> {
  const kindOf = createClassifier({}, () => undefined);
  const word = name.split('.').at(-1) ?? name;
  const paths = (within ? [within] : await filesWithWords(git, snapshot.id, [word]))
    .filter((path) => languageOf(path))
    .sort((a, b) => Number(kindOf(b) === 'source') - Number(kindOf(a) === 'source'));

  const [sources, parses] = [openSources(snapshot), new Parses()];
  const found: (Place & { rank: number })[] = [];
  for (const path of await likeliest(paths, word, sources.text)) {
    // A file that does not parse declares nothing that could be followed.
    const outline = await parses.outline(sources, path).catch(() => undefined);
    for (const declaration of outline?.declarations.values() ?? []) {
      const { spans, visibility } = declaration;
      const isExact = declaration.name === name;
      if (spans.length === 0 || !(isExact || declaration.name.endsWith(`.${name}`))) continue;
      found.push({
        name: declaration.name,
        path,
        line: Math.min(...spans.map((span) => span.line)),
        endLine: Math.max(...spans.map((span) => span.endLine)),
        rank:
          4 * Number(kindOf(path) === 'source') +
          2 * Number(isExact) +
          Number(visibility === 'public'),
      });
    }
  }
  return found.sort((a, b) => b.rank - a.rank).map(({ rank, ...place }) => place);
}

/** A much-used name is in too many files to parse, so those that seem to declare it go first. */
async function likeliest(
  paths: readonly string[],
  word: string,
  textOf: (path: string) => Promise<string | undefined>,
): Promise<readonly string[]> {
  if (paths.length <= mostParsed || !/^\w+$/.test(word)) return paths.slice(0, mostParsed);
  const declaring = new RegExp(
    `\\b(function|class|const|let|def|func|fn|type|interface|struct|enum|trait) ${word}\\b`,
  );
  const likely: string[] = [];
  for (const path of paths) if (declaring.test((await textOf(path)) ?? '')) likely.push(path);
  return (likely.length > 0 ? likely : paths).slice(0, mostParsed);
}
