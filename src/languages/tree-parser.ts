import type { Parser } from './language.js';
import { readBodies } from './outline/body.js';
import type { Outline } from './outline/outline.js';
import { unpack, type PlainNode } from './outline/plain-tree.js';
import type { Syntax } from './outline/syntax.js';
import { lowerTree, type Rules } from './program/lowering.js';
import { pack, readTree, type Grammar, type PackedTree } from './syntax-tree.js';

interface TreeLanguage {
  grammar: Grammar;
  syntax: Syntax<PlainNode>;
  readOutline: (root: PlainNode, path: string) => Outline;
  rules: Rules;
}

/** The parser of a language that has a tree-sitter grammar. */
export function treeParser({
  grammar,
  syntax,
  readOutline,
  rules,
}: TreeLanguage): Parser<PackedTree> {
  return {
    bytesPerCharacter: 6,
    parse: (_path, text) => readTree(grammar, text, pack),
    open(tree, path, text) {
      const { root, comments } = unpack(tree, text);
      return {
        fault: tree.faultLine ? `syntax error at line ${tree.faultLine}` : undefined,
        outline: () => readOutline(root, path),
        bodies: (outline) => readBodies(syntax, { root, text, comments }, outline),
        terms: () => lowerTree(root, syntax, rules),
      };
    },
  };
}
