import { parse, type ParserPlugin } from '@babel/parser';
import type { File } from '@babel/types';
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
