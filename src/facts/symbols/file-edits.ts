import { pathBefore, type Change, type ChangedFile, type Skipped } from '../../change/change.js';
import { languageOf } from '../../languages/languages.js';
import type { Codebase } from '../../languages/outline/codebase.js';
import type { Body, Lines, Outline } from '../../languages/outline/outline.js';
import { groupBy } from '../../collections.js';
import { hunkLines } from '../../git/hunks.js';
import { extensionOf } from '../../text/paths.js';
import { count } from '../../text/phrases.js';
import type { Sides } from './sides.js';

export interface Version {
  path: string;
  outline: Outline;
  body: Body;
  lines: string[];
  /** The numbers of the lines that the change deletes from, or adds to, this version. */
  edited: Set<number>;
}

export interface FileEdit {
  file: ChangedFile;
  before?: Version;
  after?: Version;
}

export function editedWithin(version: Version, { line, endLine }: Lines): number {
  let edited = 0;
  for (let at = line; at <= endLine; at++) if (version.edited.has(at)) edited++;
  return edited;
}

/** Languages with functions and types of their own. Nobody expects symbols from shell, styles or SQL. */
const unreadLanguages: Record<string, string> = {
  C: 'c h',
  'C++': 'cc cpp cxx hpp hh',
  'C#': 'cs',
  'F#': 'fs',
  'Objective-C': 'm mm',
  'Visual Basic': 'vb',
  Astro: 'astro',
  Clojure: 'clj',
  Cython: 'pyx',
  Dart: 'dart',
  Elixir: 'ex exs',
  Erlang: 'erl',
  Groovy: 'groovy',
  Haskell: 'hs',
  Julia: 'jl',
  Kotlin: 'kt kts',
  Lua: 'lua',
  Nim: 'nim',
  OCaml: 'ml',
  PHP: 'php',
  Perl: 'pl pm',
  R: 'r',
  Ruby: 'rb',
  Scala: 'scala',
  Svelte: 'svelte',
  Swift: 'swift',
  Vue: 'vue',
  Zig: 'zig',
};

function unread(files: readonly ChangedFile[]): Skipped[] {
  const languages = groupBy(files, ({ path }) => {
    const extension = extensionOf(path).slice(1);
    return Object.keys(unreadLanguages).find((name) =>
      unreadLanguages[name]?.split(' ').includes(extension),
    );
  });
  return [...languages].flatMap(([language, [first, ...more]]) => {
    if (!language) return [];
    const reason = `Symbols and contracts are not read in ${language} (${count(more.length + 1, 'changed file')})`;
    return more.length === 0 ? { path: first?.path, reason } : { reason };
  });
}

async function readVersion(
  codebase: Codebase,
  path: string,
  edited: number[],
  hunks: Lines[],
): Promise<Version> {
  const { outline, body, fault } = await codebase.parse(path);
  if (fault) throw new SyntaxError(fault);
  const lines = (await codebase.sources.text(path))?.split('\n') ?? [];
  return { outline, body: body(hunks), path, lines, edited: new Set(edited) };
}

/** Babel's messages may quote the source, so only the place is passed on. */
function faultOf(error: unknown): string {
  if (error instanceof RangeError) return 'it is nested too deeply';
  if (!(error instanceof SyntaxError)) throw error;
  const line = /\((\d+):\d+\)$/.exec(error.message)?.[1];
  return line ? `syntax error at line ${line}` : error.message;
}

async function readEdit(sides: Sides, file: ChangedFile): Promise<FileEdit | Skipped> {
  const oldPath = pathBefore(file);
  const edit: FileEdit = { file };
  let side = 'it does not parse';
  try {
    if (file.status !== 'deleted') {
      const added = hunkLines(file.hunks, 'added').map(({ newLine }) => newLine);
      const hunks = file.hunks.map(({ newStart, newLines }) => ({
        line: newStart,
        endLine: newStart + newLines - 1,
      }));
      edit.after = await readVersion(sides.head.codebase, file.path, added, hunks);
      side = 'it did not parse before this change';
    }
    if (oldPath && languageOf(oldPath)) {
      const deleted = hunkLines(file.hunks, 'deleted').map(({ oldLine }) => oldLine);
      const hunks = file.hunks.map(({ oldStart, oldLines }) => ({
        line: oldStart,
        endLine: oldStart + oldLines - 1,
      }));
      edit.before = await readVersion(sides.base.codebase, oldPath, deleted, hunks);
    }
    return edit;
  } catch (error) {
    return {
      path: file.path,
      reason: `Symbols and contracts were not read: ${side} (${faultOf(error)})`,
    };
  }
}

/** Both versions of every changed source and test file that can be read. */
export async function readFileEdits(
  change: Change,
  sides: Sides,
): Promise<{ edits: FileEdit[]; skipped: Skipped[] }> {
  const passedOver = new Set(change.skipped.map(({ path }) => path));
  const files = change.files.filter(
    ({ kind, type, path, status, hunks, binary }) =>
      (kind === 'source' || kind === 'test') &&
      type === 'file' &&
      !passedOver.has(path) &&
      (hunks.length > 0 || binary || status === 'renamed'),
  );
  const readable = files.filter(({ path }) => languageOf(path));
  const edits: FileEdit[] = [];
  const skipped = unread(files.filter(({ kind, path }) => kind === 'source' && !languageOf(path)));
  // A few at a time: git reads ahead, and few syntax trees are in use at once.
  for (let start = 0; start < readable.length; start += 16) {
    for (const outcome of await Promise.all(
      readable.slice(start, start + 16).map((file) => readEdit(sides, file)),
    )) {
      if ('file' in outcome) edits.push(outcome);
      // Fixtures are often broken on purpose.
      else if (change.kindOf(outcome.path ?? '') === 'source') skipped.push(outcome);
    }
  }
  return { edits, skipped };
}
