import { parse, type ParserPlugin } from '@babel/parser';
import type { File, Node } from '@babel/types';
import { extensionOf } from '../../text/paths.js';

function dialectsFor(path: string): ParserPlugin[][] {
  const typescript: ParserPlugin = ['typescript', { dts: /\.d\.[cm]?ts$/.test(path) }];
  const extension = extensionOf(path);
  if (extension === '.tsx') return [[typescript, 'jsx']];
  // Without JSX, so that `<T>value` reads as a cast.
  if (['.ts', '.mts', '.cts'].includes(extension)) return [[typescript]];
  return [['jsx'], ['jsx', 'flow']];
}

/** Throws a `SyntaxError` for text that no dialect of the file's type can parse. */
export function parseJavaScript(path: string, text: string): File {
  let failure: unknown;
  for (const dialect of dialectsFor(path)) {
    for (const decorators of ['decorators-legacy', 'decorators'] as const) {
      try {
        return parse(text, {
          sourceType: 'unambiguous',
          errorRecovery: true,
          attachComment: false,
          createImportExpressions: true,
          allowAwaitOutsideFunction: true,
          allowReturnOutsideFunction: true,
          allowUndeclaredExports: true,
          plugins: [
            ...dialect,
            decorators,
            'decoratorAutoAccessors',
            'deprecatedImportAssert',
            'explicitResourceManagement',
          ],
        });
      } catch (error) {
        failure ??= error;
      }
    }
  }
  throw failure;
}

function isNode(value: unknown): value is Node {
  return (
    typeof value === 'object' && value !== null && 'type' in value && typeof value.type === 'string'
  );
}

const notChildren = new Set(['loc', 'extra', 'comments', 'errors']);

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== 'object' || notChildren.has(key)) continue;
    if (Array.isArray(value)) {
      for (const item of value) if (isNode(item)) children.push(item);
    } else if (isNode(value)) {
      children.push(value);
    }
  }
  return children;
}

/** Visits `node` and all below it, outermost first. Returning `false` passes over a node's children. */
export function walk(
  node: Node,
  visit: (node: Node, ancestors: readonly Node[]) => boolean | undefined,
  ancestors: Node[] = [],
): void {
  if (visit(node, ancestors) === false) return;
  ancestors.push(node);
  for (const child of childrenOf(node)) walk(child, visit, ancestors);
  ancestors.pop();
}
