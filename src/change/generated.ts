/** Every document that Sounding writes carries this near its start, in a comment. */
export const documentMark = 'sounding:generated';

const documentName = /\.(md|svg)$|diff-visual\.html$|(^|\/)report\.json$|fact-sheet\.json$/;

const writtenName =
  /(^|\/)(comment\.md|report\.json|changes-analysis-[^/]+\.md)$|-(design-record|impact|explanation)\.md$|-(impact-radius\.svg|diff-visual\.html|fact-sheet\.json)$/;

/** Whether Sounding gives any of its files such a name. */
export function isOwnName(path: string): boolean {
  return writtenName.test(path);
}

/** Sounding's own output, which must not count toward the next report. */
export function isOwnDocument(path: string, text: string): boolean {
  if (!documentName.test(path)) return false;
  const opening = text.slice(0, 300);
  if (path.endsWith('comment.md') && /^(\*\*\S+ Level [ABC] · risk \d|No changes: )/.test(opening))
    return true;
  return opening.includes(`<!-- ${documentMark}`) || opening.includes('"generator": "sounding"');
}

const generatorNotice =
  /^\s*(\/\/|#|\/?\*|--|<!--).*(@generated\b|\bgenerated\b.*\bdo not (edit|modify)|\b(file|code) (is|was|has been) (auto-?|automatically )generated)/im;

/** Whether a file's opening comment says that a tool wrote it. */
export function declaresGenerated(text: string): boolean {
  return generatorNotice.test(text.slice(0, 500));
}
