import { lineFinder } from '../../text/line-finder.js';

/** Offsets into a page's text; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** Stands for a character of inline code: it is content, but neither markup nor a word. */
export const codeFiller = '\u0001';

/** Overwrites spans and keeps their line ends, so that every offset stays true. */
export function mask(text: string, spans: readonly (Span & { filler?: string })[]): string {
  let masked = '';
  let done = 0;
  for (const span of spans.toSorted((a, b) => a.start - b.start)) {
    const start = Math.max(span.start, done);
    if (span.end <= start) continue;
    const lines = text.slice(start, span.end).split('\n');
    masked += text.slice(done, start);
    masked += lines.map((line) => (span.filler ?? ' ').repeat(line.length)).join('\n');
    done = span.end;
  }
  return masked + text.slice(done);
}

export function within(spans: readonly Span[], offset: number): Span | undefined {
  return spans.find(({ start, end }) => start <= offset && offset < end);
}

export function spanOf(match: RegExpExecArray): Span {
  return { start: match.index, end: match.index + match[0].length };
}

export function spansOf(text: string, pattern: RegExp): Span[] {
  return Array.from(text.matchAll(pattern), spanOf);
}

/** Converts between offsets and line numbers, which start at 1. */
export class Lines {
  readonly at: (offset: number) => number;
  readonly #starts = [0];

  constructor(readonly source: string) {
    this.at = lineFinder(source);
    for (let at = source.indexOf('\n'); at >= 0; at = source.indexOf('\n', at + 1)) {
      this.#starts.push(at + 1);
    }
  }

  start(line: number): number {
    return this.#starts[line - 1] ?? this.source.length;
  }

  /** The offset of the line's `\n`. */
  end(line: number): number {
    return (this.#starts[line] ?? this.source.length + 1) - 1;
  }

  text(line: number): string {
    return this.source.slice(this.start(line), this.end(line));
  }
}
