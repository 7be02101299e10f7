import type { ChangedFile } from '../../change/change.js';
import { findReverted, votesOn, winnerOf, type Precedent } from './precedents.js';
import { shapeOf, type TypeChoice } from './shape.js';

/** Which of these fits an edit to code depends on the edit, not on the file that it is in. */
const codeTypes = new Set(['feat', 'fix', 'refactor', 'perf', 'style']);

/** The diff's own word counts for as much as this many recent commits to the very same files. */
const weightOfShape = { code: 2, other: 1.2 };

/** The type that the diff suggests, unless this repository has a habit for such files. */
export function chooseType(
  files: readonly ChangedFile[],
  precedents: readonly Precedent[],
  allowed: readonly string[],
): TypeChoice {
  const reverted = allowed.includes('revert') && findReverted(files, precedents);
  if (reverted) return { type: 'revert', reason: `it undoes ${reverted.id.slice(0, 7)} exactly` };

  const shape = shapeOf(files);
  const isCode = files.some(({ kind }) => kind === 'source');
  const votes = votesOn(files, precedents).map(({ type, weight }) => ({
    choice: isCode && codeTypes.has(type) ? shape.type : type,
    weight,
  }));
  const own = { choice: shape.type, weight: weightOfShape[isCode ? 'code' : 'other'] };
  const type = winnerOf([own, ...votes].filter(({ choice }) => allowed.includes(choice)))?.choice;
  if (type === shape.type) return shape;
  if (type) return { type, reason: 'earlier commits to these files have it' };
  const fallback = allowed.find((each) => each === 'chore') ?? allowed[0] ?? 'chore';
  return { type: fallback, reason: `the settings do not allow \`${shape.type}\`` };
}
