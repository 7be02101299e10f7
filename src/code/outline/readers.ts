import { extensionOf } from '../../text/paths.js';
import { javascriptReader } from '../languages/javascript/reader.js';
import { pythonReader } from '../languages/python/reader.js';
import type { CodeReader } from './reader.js';

const readers: CodeReader[] = [javascriptReader, pythonReader];

export function readerFor(path: string): CodeReader | undefined {
  const extension = extensionOf(path);
  return readers.find(({ extensions }) => extensions.includes(extension));
}
