import type { Node, Parser } from 'web-tree-sitter';
import { memoize } from '../collections.js';
import { packageFile } from '../system/package-files.js';
import { nameOf } from '../text/paths.js';

/** A tree-sitter grammar, as `package/path/name.wasm`. The build copies each that the source names. */
export type Grammar = string;
export type SyntaxNode = Node;

let runtime: Promise<typeof import('web-tree-sitter')> | undefined;

async function startRuntime(): Promise<typeof import('web-tree-sitter')> {
  const treeSitter = await import('web-tree-sitter');
  await treeSitter.Parser.init({
    locateFile: () => packageFile('dist/grammars/web-tree-sitter.wasm'),
  });
  return treeSitter;
}

const loadGrammar = memoize(async (grammar: Grammar): Promise<Parser> => {
  const treeSitter = await (runtime ??= startRuntime());
  const language = await treeSitter.Language.load(packageFile(`dist/grammars/${nameOf(grammar)}`));
  return new treeSitter.Parser().setLanguage(language);
});

/** Parses `text` and lends its root to `read`. Nodes live in WebAssembly memory: let none escape. */
export async function readTree<Result>(
  grammar: Grammar,
  text: string,
  read: (root: SyntaxNode) => Result,
): Promise<Result> {
  const tree = (await loadGrammar(grammar)).parse(text);
  if (!tree) throw new SyntaxError('the parser gave up');
  try {
    return read(tree.rootNode);
  } finally {
    tree.delete();
  }
}

/** A tree copied out of WebAssembly, where every question costs a call. It survives `structuredClone`. */
export interface PackedTree {
  /** For each node, outermost first: its kind, role, start, end, and where its next sibling is. */
  nodes: Int32Array;
  kinds: { type: string; named: boolean }[];
  roles: (string | null)[];
  comments: { start: number; end: number }[];
  /** The line of the first syntax error. */
  faultLine?: number;
}

export const numbersPerNode = 5;

const punctuation = new Set([',', ';', '(', ')', '{', '}', '\n', '\0', 'line_continuation']);

function isWord(type: string): boolean {
  return /^(\w+_)?(?<!scoped_(type_)?)identifier$|string_content$/.test(type);
}

/** The first place where the parser had to guess. It supplies hidden line ends freely, which is no fault. */
function faultIn(node: SyntaxNode): number | undefined {
  if (node.isError || node.isMissing) return node.startPosition.row + 1;
  if (!node.hasError) return undefined;
  for (const child of node.children) {
    const line = faultIn(child);
    if (line) return line;
  }
  return undefined;
}

export function pack(root: SyntaxNode): PackedTree {
  const nodes: number[] = [];
  const kinds: PackedTree['kinds'] = [];
  const comments: PackedTree['comments'] = [];
  const known = new Map<number, ReturnType<typeof learnKind>>();
  const cursor = root.walk();

  function learnKind() {
    const { nodeType: type, nodeIsNamed: named } = cursor;
    return {
      index: kinds.push({ type, named }) - 1,
      opened: named && !isWord(type),
      dropped: punctuation.has(type),
      isComment: type.endsWith('comment'),
    };
  }

  function copy(): void {
    const id = cursor.nodeTypeId;
    const kind = known.get(id) ?? learnKind();
    known.set(id, kind);
    if (kind.dropped) return;
    const { startIndex: start, endIndex: end } = cursor;
    if (kind.isComment) {
      comments.push({ start, end });
      return;
    }
    const last = nodes.push(kind.index, cursor.currentFieldId, start, end, 0) - 1;
    if (kind.opened && cursor.gotoFirstChild()) {
      do copy();
      while (cursor.gotoNextSibling());
      cursor.gotoParent();
    }
    nodes[last] = nodes.length;
  }

  try {
    copy();
  } finally {
    cursor.delete();
  }
  const roles = root.tree.language.fields;
  return { nodes: new Int32Array(nodes), kinds, roles, comments, faultLine: faultIn(root) };
}
