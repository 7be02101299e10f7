import { extensionOf } from '../../text/paths.js';
import { goReader } from '../languages/go/reader.js';
import { javaReader } from '../languages/java/reader.js';
import { javascriptReader } from '../languages/javascript/reader.js';
import { pythonReader } from '../languages/python/reader.js';
import { rustReader } from '../languages/rust/reader.js';
import type { CodeReader } from './reader.js';

const readers: CodeReader[] = [javascriptReader, pythonReader, goReader, javaReader, rustReader];

export function readerFor(path: string): CodeReader | undefined {
  const extension = extensionOf(path);
  return readers.find(({ extensions }) => extensions.includes(extension));
}
