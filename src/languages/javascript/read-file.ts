import type { File } from '@babel/types';
import { parsedFile } from '../outline/body.js';
import type { ParsedFile } from '../outline/reader.js';
import { syntaxOf } from './expressions.js';
import { readOutline } from './outline.js';
import { SourceText } from './source-text.js';

export function readFile(path: string, text: string, file: File): ParsedFile {
  const source = new SourceText(text, file, /\.[cm]?tsx?$/.test(path));
  const outline = readOutline(file, source);
  const tree = { root: file.program, text, comments: source.comments };
  return parsedFile(syntaxOf(source), tree, outline);
}
