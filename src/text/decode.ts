import { isUtf8 } from 'node:buffer';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'latin1';

export interface DecodedText {
  /** Without the byte-order mark; line ends are as they were. */
  text: string;
  encoding: Encoding;
  bom: boolean;
}

/** The same window in which git looks for a NUL byte. */
const sniffLength = 8000;

/** The one place where bytes become text. Binary content gives `undefined`. */
export function decode(bytes: Buffer): DecodedText | undefined {
  const wide = wideEncoding(bytes);
  if (wide) {
    if (bytes.length % 2 === 1) return undefined;
    const units = Buffer.from(bytes);
    const text = (wide === 'utf-16be' ? units.swap16() : units).toString('utf16le');
    return isBinary(text.slice(0, sniffLength)) ? undefined : withoutBom(text, wide);
  }
  const opening = bytes.subarray(0, sniffLength);
  if (opening.includes(0) && isBinary(opening.toString('latin1'))) return undefined;
  if (isUtf8(bytes)) return withoutBom(bytes.toString('utf8'), 'utf-8');
  // Latin-1 maps every byte to a character and back, so an edit loses nothing.
  return { text: bytes.toString('latin1'), encoding: 'latin1', bom: false };
}

/** One NUL is enough for git. Here a few among text, or a padding of them at the end, are strays. */
function isBinary(opening: string): boolean {
  let length = opening.length;
  while (opening[length - 1] === '\0') length -= 1;
  if (length === opening.length && !opening.includes('\0')) return false;
  const strays = opening.slice(0, length).split('\0').length - 1;
  const hasControls = /[\x01-\x08\x0E-\x19\x1C-\x1F]/.test(opening);
  return hasControls || length < 8 || strays > Math.max(2, length / 50);
}

/** The inverse of `decode`. */
export function encode({ text, encoding, bom }: DecodedText): Buffer {
  const marked = bom ? `\uFEFF${text}` : text;
  if (encoding === 'utf-8' || encoding === 'latin1') return Buffer.from(marked, encoding);
  const units = Buffer.from(marked, 'utf16le');
  return encoding === 'utf-16be' ? units.swap16() : units;
}

/** Line ends other than `\n`, a CRLF that was converted twice among them, and stray NULs. */
const irregular = /\r\r?\n|\r|\0/g;

/** With `\n` line ends and no NUL. */
export function normalize(text: string): string {
  return text.replace(irregular, (found) => (found === '\0' ? '' : '\n'));
}

/** Turns offsets in `normalize(text)` into offsets in `text`. */
export function originalOffsets(text: string): (offset: number) => number {
  const offsets: number[] = [];
  for (const { 0: found, index } of text.matchAll(new RegExp(`${irregular.source}|[^]`, 'g'))) {
    if (found !== '\0') offsets.push(index);
  }
  return (offset) => offsets[offset] ?? text.length;
}

/** Text for reading rather than editing: decoded and normalized. */
export function decodeText(bytes: Buffer): string | undefined {
  const decoded = decode(bytes);
  return decoded && normalize(decoded.text);
}

function withoutBom(text: string, encoding: Encoding): DecodedText {
  const bom = text.startsWith('\uFEFF');
  return { text: bom ? text.slice(1) : text, encoding, bom };
}

function wideEncoding(bytes: Buffer): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes.length < 8 || (bytes[0] !== 0 && bytes[1] !== 0)) return undefined;

  // Without a mark, only printable ASCII in every unit of the opening is evidence enough.
  const opening = bytes.toString('latin1', 0, Math.min(64, bytes.length - (bytes.length % 2)));
  if (/^(?:[\t\n\r -~]\0)+$/.test(opening)) return 'utf-16le';
  if (/^(?:\0[\t\n\r -~])+$/.test(opening)) return 'utf-16be';
  return undefined;
}
