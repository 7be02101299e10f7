import type { File, Node } from '@babel/types';
import { oneLine } from '../../readers/written.js';
import { commentLines, firstFrom, firstSentence, withoutComments } from '../outline/comments.js';
import { spell } from '../outline/fingerprints.js';
import type { Span } from '../outline/outline.js';
import { spanOf, spelling } from './nodes.js';

/** Gives back the words of a parsed file. */
export class SourceText {
  readonly comments: Span[];

  constructor(
    readonly text: string,
    file: File,
    /** Whether a compiler holds callers to the file's signatures. */
    readonly typed: boolean,
  ) {
    this.comments = (file.comments ?? []).map(spanOf);
  }

  /** On one line and without comments, up to `end` if that is given. */
  of(node: Node, end = node.end): string {
    return this.between(node.start, end);
  }

  between(start: Node['start'], end: Node['end']): string {
    return oneLine(withoutComments(this.text, { start: start ?? 0, end: end ?? 0 }, this.comments));
  }

  written(node: Node): { text: string; key: string } {
    return { text: this.of(node), key: spell(spelling, node) };
  }

  /** The `/**` comment that ends just before `node`. */
  docComment(node: Node): string {
    const start = node.start ?? 0;
    const comment = this.comments[firstFrom(this.comments, start) - 1];
    if (!comment || !this.text.startsWith('/**', comment.start)) return '';
    const gap = this.text.slice(comment.end, start);
    return /^ *\n?[ \t]*$/.test(gap) ? this.text.slice(comment.start, comment.end) : '';
  }

  doc(node: Node): string | undefined {
    return firstSentence(commentLines(this.docComment(node)));
  }
}
