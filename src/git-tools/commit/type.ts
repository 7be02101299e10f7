import type { ChangedFile } from '../../change/change.js';
import { hunkLines } from '../../git/hunks.js';
import { extensionOf, nameOf } from '../../text/paths.js';
import { findReverted, votesOn, winnerOf, type Precedent } from './precedents.js';

interface TypeChoice {
  type: string;
  /** Completes "because …". */
  reason: string;
}

export const ciPath =
  /^(\.github\/(workflows|actions)\/|\.circleci\/|\.buildkite\/|\.woodpecker|(\.gitlab-ci|\.travis|\.drone|azure-pipelines|bitbucket-pipelines|\.?appveyor)\.ya?ml$|Jenkinsfile$)/;
const buildName =
  /^(package\.json|pyproject\.toml|setup\.(py|cfg)|requirements.*|Pipfile|Gemfile|go\.(mod|work)|Cargo\.toml|pom\.xml|.*\.gradle(\.kts)?|.*\.csproj|composer\.json|Makefile|CMakeLists\.txt|(Docker|Container)file.*|tsconfig.*\.json|(vite|webpack|rollup|tsup|babel)\.config\.\w+)$/;
const comment = /^\s*(\/\/|\/\*|\*( |\/|$)|#( |$)|<!--|$)/;
const declaration =
  /^(?:export (?:default )?(?:async |abstract )?(?:function\*?|class|const|let|enum) |(?:module\.)?exports\.|(?: {4})?(?:async )?def (?!_)|class (?!_)|func (?:\([^)]*\) )?(?=[A-Z])|\s*pub (?:async )?(?:fn|struct|enum|trait) |\s*public [\w<>[\], ]+ (?=\w+ ?[({]))(\w+)/;
/** An optional field, or a route. */
const offering =
  /^\s*(?:readonly )?(\w+)\?: |\.(?:get|post|put|patch|delete|route)\(\s*['"](\/[^'"]*)/;
/** In these, indentation is meaning. */
const indented = new Set(['.py', '.pyi', '.yml', '.yaml', '.hs', '.nim', '.sass']);

function codeLines(files: readonly ChangedFile[], type: 'added' | 'deleted'): string[] {
  const lines = files.flatMap(({ hunks }) => hunkLines(hunks, type));
  return lines.map(({ text }) => text).filter((text) => !comment.test(text));
}

function isReformatted({ path, hunks, status }: ChangedFile): boolean {
  const keepsIndent = indented.has(extensionOf(path));
  const [before, after] = ['added', 'deleted'].map((other) =>
    hunks
      .flatMap(({ lines }) => lines.filter(({ type }) => type !== other))
      .map(({ text }) => {
        const indent = keepsIndent ? (/^\s*(?=\S)/.exec(text)?.[0] ?? '') : '';
        // Space inside a string is content.
        return (
          indent +
          text.replace(/(["'`])(.*?)\1|[\s;]/g, (_all, quote, inside: string) =>
            quote ? `"${inside}"` : '',
          )
        );
      })
      .join('')
      .replace(/,(?=[)\]}])/g, ''),
  );
  return status === 'modified' && hunks.length > 0 && before === after;
}

/** What `pattern` captures on these lines and not on the others. */
function onlyIn(lines: readonly string[], others: readonly string[], pattern: RegExp): string[] {
  function captured(line: string): string[] {
    return pattern.exec(line.slice(0, 300))?.slice(1).filter(Boolean) ?? [];
  }
  const known = new Set(others.flatMap(captured));
  return lines.flatMap(captured).filter((name) => !known.has(name));
}

/** Whether the two sides differ by one name throughout. */
function isRenaming(added: readonly string[], deleted: readonly string[]): boolean {
  const [after = [], before = []] = [added, deleted].map((lines) => lines.join('\n').split(/\b/));
  const swaps = before.flatMap((word, at) => (word === after[at] ? [] : `${word} ${after[at]}`));
  const [, name] = /^([a-z_]\w*) [a-z_]\w*$/i.exec(swaps[0] ?? '') ?? [];
  if (!name || before.length !== after.length || new Set(swaps).size > 1) return false;
  const declaring = new RegExp(`\\b(function|class|const|let|def|func|fn|type) ${name}\\b`);
  return deleted.some((line) => declaring.test(line));
}

function shapeOfCode(source: readonly ChangedFile[], all: readonly ChangedFile[]): TypeChoice {
  const [added, deleted] = [codeLines(source, 'added'), codeLines(source, 'deleted')];
  const isTested = all.some((file) => file.kind === 'test' && file.added > file.deleted);
  const isDocumented = all.some((file) => file.kind === 'docs' && file.added > file.deleted);
  const growth = added.length - deleted.length;

  if (source.every(({ status, added }) => status === 'renamed' && added < 5)) {
    return { type: 'refactor', reason: 'it moves files' };
  }
  if (source.every(isReformatted)) return { type: 'style', reason: 'only the layout changes' };
  if (added.length + deleted.length === 0 && source.every(({ hunks }) => hunks.length > 0)) {
    return { type: 'docs', reason: 'only comments change' };
  }
  if (isRenaming(added, deleted)) return { type: 'refactor', reason: 'it renames one thing' };

  const kept = new Set(deleted.map((line) => line.trim()));
  const moved = added.filter((line) => kept.has(line.trim())).length;
  if (!isTested && moved >= 3 && moved > 0.7 * added.length && growth < added.length / 3) {
    return { type: 'refactor', reason: 'most of its lines only move' };
  }
  const [offered] = [declaration, offering].flatMap((pattern) => onlyIn(added, deleted, pattern));
  if (offered && growth > deleted.length / 2) {
    return { type: 'feat', reason: `it adds \`${offered}\`` };
  }
  if (source.some(({ status }) => status === 'added') && growth > deleted.length) {
    return { type: 'feat', reason: 'it adds a source file' };
  }
  if (isDocumented && growth > 5) return { type: 'feat', reason: 'it adds code and documents it' };
  if (growth > 60) return { type: 'feat', reason: 'it is mostly new code' };
  const isTrimmed = growth < -5 || onlyIn(deleted, added, declaration).length > 0;
  if (!isTested && isTrimmed)
    return { type: 'refactor', reason: 'it removes code and adds no test' };
  return { type: 'fix', reason: 'it edits existing code and offers nothing new' };
}

/** The type that the diff alone suggests. */
function shapeOf(files: readonly ChangedFile[]): TypeChoice {
  const source = files.filter(({ kind, path }) => kind === 'source' && !ciPath.test(path));
  if (source.length > 0) return shapeOfCode(source, files);

  const written = files.filter(({ kind }) => kind !== 'generated' && kind !== 'asset');
  const rest = written.filter(({ kind }) => kind !== 'docs' && kind !== 'test');
  if (written.length === 0)
    return { type: 'chore', reason: 'only assets and generated files change' };
  if (rest.length === 0) {
    return written.some(({ kind }) => kind === 'test')
      ? { type: 'test', reason: 'tests change and no source does' }
      : { type: 'docs', reason: 'only documentation changes' };
  }
  if (rest.every(({ path }) => ciPath.test(path))) return { type: 'ci', reason: 'it changes CI' };
  if (rest.some(({ kind, path }) => kind === 'lock' || buildName.test(nameOf(path)))) {
    return { type: 'build', reason: 'it changes dependencies or the build' };
  }
  return { type: 'chore', reason: 'only configuration changes' };
}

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
