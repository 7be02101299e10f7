import { distance } from 'fastest-levenshtein';
import { findEdits } from '../../text/line-edits.js';
import type { Name } from '../alignment/names.js';
import type { Fault } from '../inspect.js';

/** In the order in which they are committed. */
export const commitTypes = ['fix', 'style', 'content', 'sync'] as const;
export type CommitType = (typeof commitTypes)[number];

/** A stretch of a file, with its line ends. Without a type, it is the same on both sides. */
export interface Piece {
  before: string;
  after: string;
  /** Where it starts in the old file. */
  line: number;
  type?: CommitType;
  /** The rule or the code name that explains it. */
  reason?: string;
}

interface Clues {
  /** Faults of the old page that the new one no longer has. */
  resolved: Fault[];
  names: readonly Name[];
  frontMatterLines: number;
}

const mostEdits = 3000;

export function splitIntoPieces(before: string, after: string, clues: Clues): Piece[] {
  const [old = [], next = []] = [before, after].map((text) => text.split(/(?<=\n)/));
  const edits = findEdits(old, next, mostEdits);
  if (!edits) return [{ before, after, line: 1, type: 'content' }];

  const pieces: Piece[] = [];
  let done = 0;
  /** Takes the old lines up to `end`, which stay as they are unless `lines` replace them. */
  function take(end: number, lines?: string[]): void {
    const text = old.slice(done, end).join('');
    const piece = { before: text, after: lines?.join('') ?? text, line: done + 1 };
    if (end > done || lines?.length) {
      pieces.push({ ...piece, ...(lines && classify(piece, end - done, clues)) });
    }
    done = end;
  }

  for (const { start, end, lines } of edits) {
    take(start);
    // Lines edited in place are judged one by one, since neighbours can change for different reasons.
    while (done < end && lines[0] && isSimilar(old[done] ?? '', lines[0]))
      take(done + 1, lines.splice(0, 1));
    take(end, lines);
  }
  take(old.length);
  return pieces;
}

function isSimilar(a: string, b: string): boolean {
  const longest = Math.max(a.length, b.length);
  return longest < 5000 && distance(a.toLowerCase(), b.toLowerCase()) <= longest * 0.6;
}

function withoutDestinations(text: string): string {
  return text.replace(/(\]\(|\]: *|\b(?:href|src|to)=["'])[^\s)"']*/g, '$1');
}

function lettersOnly(text: string): string {
  return text
    .replace(/^ *(```|~~~).*/gm, '')
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');
}

function classify(piece: Piece, lines: number, clues: Clues): Pick<Piece, 'type' | 'reason'> {
  const { before, after, line } = piece;
  const name = clues.names.find(({ pattern }) => `${before}\n${after}`.search(pattern) >= 0);
  if (name) return { type: 'sync', reason: name.contract.name };

  const isEdit = lines <= 1 && (after === '' || isSimilar(before, after));
  const isMarkup = lettersOnly(before) === lettersOnly(after);
  const fault = clues.resolved.find((each) => {
    if (isEdit && lines === 1 && each.line === line) return true;
    // What closes a block is added far from where the block was reported.
    return /^(admonition|code-fence)$/.test(each.rule) && isMarkup && /:::|```/.test(after);
  });
  if (fault) return { type: fault.severity === 'error' ? 'fix' : 'style', reason: fault.rule };
  if (withoutDestinations(before) === withoutDestinations(after)) return { type: 'fix' };
  const isFrontMatter =
    line <= clues.frontMatterLines || (line === 1 && /^---\s[^]*\n---\s*$/.test(after));
  return { type: isMarkup || (isFrontMatter && before === '') ? 'style' : 'content' };
}

/** The file's text once the pieces of `type` and of every earlier type are in. */
export function textThrough(pieces: readonly Piece[], type: CommitType): string {
  const done = commitTypes.slice(0, commitTypes.indexOf(type) + 1);
  return pieces
    .map((piece) => (piece.type && done.includes(piece.type) ? piece.after : piece.before))
    .join('');
}
