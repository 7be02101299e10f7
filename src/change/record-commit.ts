import type { Commit } from '../git/log.js';

/** `[skip ci]` would also stop a loop, but it leaves required checks waiting and survives a squash. */
const trailer = 'Sounding-Record';

export function recordMessage(describedCommit: string): string {
  return `docs: record the design and its impact\n\n${trailer}: ${describedCommit}\n`;
}

/** Sounding's own commit of a pull request's documents. */
export function isRecordCommit({ body }: Commit): boolean {
  return body.startsWith(`${trailer}: `);
}
