import type { File } from '@babel/types';
import type { Parser } from '../language.js';
import { readBodies } from '../outline/body.js';
import { elidedIn } from './elision.js';
import { syntaxOf } from './expressions.js';
import { readOutline } from './outline.js';
import { SourceText } from './source-text.js';
import { lowerJavaScript } from './terms.js';

export const parser: Parser<File> = {
  dialectOf: (path) => /(\.d)?\.\w+$/.exec(path)?.[0] ?? '',
  bytesPerCharacter: 50,
  parse: async (path, text) => (await import('./syntax.js')).parseJavaScript(path, text),
  open(file, path, text) {
    const { program: root } = file;
    const source = new SourceText(text, file, /\.[cm]?tsx?$/.test(path));
    const { comments } = source;
    return {
      outline: () => readOutline(file, source),
      bodies: (outline) => readBodies(syntaxOf(source), { root, text, comments }, outline),
      terms: () => lowerJavaScript(file, text),
      elided: () => elidedIn(root),
    };
  },
};
