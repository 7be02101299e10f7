import type { Node, Parser } from 'web-tree-sitter';
import { memoize } from '../collections.js';
import { packageFile } from '../system/package-files.js';
import { nameOf } from '../text/paths.js';

/** A tree-sitter grammar, as `package/path/name.wasm`. The build copies each that the source names. */
export type Grammar = string;
export type SyntaxNode = Node;

/** Parses `text` and lends its root to `read`. Nodes live in WebAssembly memory: let none escape. */
export type TreeReader = <Result>(text: string, read: (root: SyntaxNode) => Result) => Result;

let runtime: Promise<typeof import('web-tree-sitter')> | undefined;

async function startRuntime(): Promise<typeof import('web-tree-sitter')> {
  const treeSitter = await import('web-tree-sitter');
  await treeSitter.Parser.init({
    locateFile: () => packageFile('dist/grammars/web-tree-sitter.wasm'),
  });
  return treeSitter;
}

function readerFor(parser: Parser): TreeReader {
  return (text, read) => {
    const tree = parser.parse(text);
    if (!tree) throw new SyntaxError('the parser gave up');
    try {
      return read(tree.rootNode);
    } finally {
      tree.delete();
    }
  };
}

export const loadGrammar = memoize(async (grammar: Grammar): Promise<TreeReader> => {
  const treeSitter = await (runtime ??= startRuntime());
  const language = await treeSitter.Language.load(packageFile(`dist/grammars/${nameOf(grammar)}`));
  return readerFor(new treeSitter.Parser().setLanguage(language));
});
