import { decode, encode, normalize, originalOffsets } from '../text/decode.js';
import { Lines, type Span } from './page/spans.js';

/** Replaces a span of a page's text, whose line ends are `\n`. */
export interface Edit extends Span {
  text: string;
  /** What it may change beyond words and marks. A fix that changes more is withheld. */
  alters?: 'destination' | 'fence-end' | 'front-matter' | 'marker';
}

/** In order, without repeats, and without any edit that overlaps an earlier one. */
export function compatible(edits: readonly Edit[]): Edit[] {
  const kept: Edit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const last = kept.at(-1);
    const isRepeat = last?.start === edit.start && last.text === edit.text;
    if (!isRepeat && edit.start >= (last?.end ?? 0)) kept.push(edit);
  }
  return kept;
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let done = 0;
  for (const edit of compatible(edits)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

/**
 * Applies edits made for `text` to a file's bytes, keeping its encoding, its byte-order mark and
 * each line's own ending. `undefined` when the bytes hold another text, or cannot hold the new one.
 */
export function editBytes(bytes: Buffer, text: string, edits: readonly Edit[]): Buffer | undefined {
  const decoded = decode(bytes);
  if (!decoded || normalize(decoded.text) !== text) return undefined;
  const offsetOf = originalOffsets(decoded.text);
  const lines = new Lines(text);

  const moved = edits.map((edit) => {
    const line = lines.at(edit.start);
    const model = lines.end(lines.end(line) === text.length ? Math.max(1, line - 1) : line);
    const ending = decoded.text.slice(offsetOf(model), offsetOf(model + 1)).replaceAll('\0', '');
    const replacement = edit.text.replaceAll('\n', ending || '\n');
    return { start: offsetOf(edit.start), end: offsetOf(edit.end), text: replacement };
  });
  const edited = applyEdits(decoded.text, moved);
  const result = encode({ ...decoded, text: edited });
  return decode(result)?.text === edited ? result : undefined;
}
