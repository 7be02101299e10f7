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
    return text.includes('\0') ? undefined : withoutBom(text, wide);
  }
  if (bytes.subarray(0, sniffLength).includes(0)) return undefined;
  if (isUtf8(bytes)) return withoutBom(bytes.toString('utf8'), 'utf-8');
  // Latin-1 maps every byte to a character and back, so an edit loses nothing.
  return { text: bytes.toString('latin1'), encoding: 'latin1', bom: false };
}

/** The inverse of `decode`. */
export function encode({ text, encoding, bom }: DecodedText): Buffer {
  const marked = bom ? `\uFEFF${text}` : text;
  if (encoding === 'utf-8' || encoding === 'latin1') return Buffer.from(marked, encoding);
  const units = Buffer.from(marked, 'utf16le');
  return encoding === 'utf-16be' ? units.swap16() : units;
}

/** Text for reading rather than editing: decoded, with `\n` line ends. */
export function decodeText(bytes: Buffer): string | undefined {
  return decode(bytes)?.text.replaceAll('\r\n', '\n');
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
