import type { Emission } from '../../languages/outline/outline.js';
import { groupBy } from '../../collections.js';
import type { Signal } from '../code-schema.js';
import { clip } from './clip.js';
import { editedWithin, type FileEdit, type Version } from './file-edits.js';

function keyOf({ kind, name, text }: Emission): string {
  return `${kind} ${name} ${text.replace(/[\s'"`,]/g, '')}`;
}

function editedIn(version: Version | undefined): Emission[] {
  if (!version) return [];
  const { emissions, tests } = version.body;
  return emissions.filter(
    (each) =>
      editedWithin(version, each) > 0 &&
      (each.kind === 'todo' ||
        !tests.some(({ line, endLine }) => line <= each.line && each.line <= endLine)),
  );
}

/** What the added lines raise, log, measure or leave to do, less what was only moved or reformatted. */
export function readSignals(files: readonly FileEdit[]): Signal[] {
  const deleted = groupBy(
    files.flatMap(({ before }) => editedIn(before)),
    keyOf,
  );
  return files.flatMap(({ file, before, after }) => {
    const [olds, news] = [before, after].map((version) =>
      groupBy(version?.body.emissions ?? [], keyOf),
    );
    return editedIn(after)
      .filter((each) => file.kind === 'source' || each.kind === 'todo')
      .filter((each) => !deleted.get(keyOf(each))?.pop())
      .filter(
        (each) => (news?.get(keyOf(each))?.length ?? 0) > (olds?.get(keyOf(each))?.length ?? 0),
      )
      .sort((a, b) => a.line - b.line)
      .map(({ kind, line, symbol, name, text, condition }) => ({
        kind,
        path: file.path,
        line,
        symbol,
        name,
        text: clip(text.replace(/\s+/g, ' '), 200),
        condition: condition && clip(condition, 160),
      }));
  });
}
