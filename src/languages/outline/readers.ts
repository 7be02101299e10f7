import { extensionOf } from '../../text/paths.js';
import { goReader } from '../go/reader.js';
import { javaReader } from '../java/reader.js';
import { javascriptReader } from '../javascript/reader.js';
import { pythonReader } from '../python/reader.js';
import { rustReader } from '../rust/reader.js';
import type { CodeReader } from './reader.js';

const readers: CodeReader[] = [javascriptReader, pythonReader, goReader, javaReader, rustReader];

export function readerFor(path: string): CodeReader | undefined {
  const extension = extensionOf(path);
  return readers.find(({ extensions }) => extensions.includes(extension));
}
