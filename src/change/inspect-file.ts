import { countLines } from '../git/hunks.js';
import { entryType, type Snapshot } from '../git/snapshot.js';
import { decode, normalize } from '../text/decode.js';
import type { AttributeLookup } from './attributes.js';
import { isProduction, pathBefore, type Change, type ChangedFile } from './change.js';
import { isCodePath, isTextPath } from './file-kind.js';
import { declaresGenerated, isOwnDocument, isOwnName } from './generated.js';
import { diffTexts } from './text-diff.js';

export type Verdict = 'ordinary' | 'own-document' | 'not-text';

interface Version {
  text: string;
  /** Git breaks it into other lines, or shows a NUL in one. */
  hasOtherLines: boolean;
  isUtf8: boolean;
}

const absent: Version = { text: '', hasOtherLines: false, isUtf8: true };

async function readVersion(snapshot: Snapshot, path?: string): Promise<Version | undefined> {
  if (path === undefined) return absent;
  const bytes = await snapshot.bytes(path);
  const decoded = bytes && decode(bytes);
  if (!decoded) return undefined;
  return {
    text: normalize(decoded.text),
    hasOtherLines: /\r(?!\n)|\0/.test(decoded.text),
    isUtf8: decoded.encoding === 'utf-8',
  };
}

/** Corrects what git and the path could not tell, from the file's content. */
export async function inspectFile(
  file: ChangedFile,
  { base, head, attributeOf }: Pick<Change, 'base' | 'head'> & { attributeOf: AttributeLookup },
): Promise<Verdict> {
  if (file.type !== 'file') return 'ordinary';
  const retyped = file.oldMode !== undefined && entryType(file.oldMode) !== 'file';
  const [before, after] = await Promise.all([
    readVersion(base, retyped ? undefined : pathBefore(file)),
    readVersion(head, file.status === 'deleted' ? undefined : file.path),
  ]);

  if (!before || !after) {
    if (!after && file.kind === 'source' && !isCodePath(file.path)) file.kind = 'asset';
    const isMissed = isTextPath(file.path) && (isProduction(file.kind) || file.kind === 'docs');
    return isMissed && file.id !== file.oldId ? 'not-text' : 'ordinary';
  }
  // Git calls UTF-16 and `-diff` files binary, and splits a link that became a file in two.
  const isMisread = file.binary || retyped || before.hasOtherLines || after.hasOtherLines;
  if (isMisread) {
    const hunks = diffTexts(before.text, after.text);
    Object.assign(file, { hunks, binary: false }, countLines(hunks));
  }
  if (isMisread || !after.isUtf8) file.recoded = true;

  // A mark counts when the base has it too, or a change could hide a file by adding one.
  const texts = file.status === 'deleted' ? [before.text] : [before.text, after.text];
  const isNewOutput = file.status === 'added' && isOwnName(file.path);
  const marked = isNewOutput ? [after.text] : texts;
  if (marked.every((text) => isOwnDocument(file.path, text))) return 'own-document';
  const mayBeGenerated =
    file.kind !== 'lock' && attributeOf(file.path, 'linguist-generated') !== false;
  if (mayBeGenerated && texts.every(declaresGenerated)) file.kind = 'generated';
  return 'ordinary';
}
