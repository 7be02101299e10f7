import { parseToml } from '../../formats/documents.js';
import type { Entry } from '../../formats/entry.js';
import type { Snapshot } from '../../git/snapshot.js';
import type { Dependency } from '../../readers/declarations.js';
import type { Reader } from '../../readers/reader.js';
import { lineFinder } from '../../text/line-finder.js';
import { nameOf } from '../../text/paths.js';
import type { TestCommand } from '../language.js';
import { codeReader, type LanguageReader } from '../program/side.js';
import { itemsOf, optionOf } from '../program/term.js';

type Role = Dependency['role'];

const developmentName =
  /(?<![a-z])(dev|develop(ment)?|tests?|testing|lint(ing)?|docs?|typing|ci|build|style)(?![a-z])/i;

function roleOf(group: string): Role {
  return developmentName.test(group) ? 'development' : 'production';
}

function dependency(name: string, version: string, line: number, role: Role): Dependency {
  const identity = name.toLowerCase().replace(/[-_.]+/g, '-');
  const clauses = version
    .replace(/\s/g, '')
    .replace(/^==(?=[^,]*$)/, '')
    .split(',');
  // Tools reorder clauses; the lower bound goes first.
  const ordered = clauses.toSorted((a, b) => Number(/^[<!]/.test(a)) - Number(/^[<!]/.test(b)));
  const given = identity === 'python' ? 'runtime' : role;
  return { ecosystem: 'python', name, identity, version: ordered.join(','), line, role: given };
}

/** A PEP 508 requirement: `name[extra] >=1,<2 ; marker`. */
function requirement(text: string, line: number, role: Role): Dependency[] {
  const [, name, version = ''] =
    /^\s*([A-Za-z\d][\w.-]*)\s*(?:\[[^\]]*\])?\s*\(?([<>=!~@][^;#\\)]*)?(?:$|[\s;#\\)])/.exec(
      text,
    ) ?? [];
  return name ? [dependency(name, version.replace(/\s--.*/, ''), line, role)] : [];
}

export const requirements: Reader<Dependency> = {
  accepts: (path) =>
    /(^|\/)([\w.-]*requirements[\w.-]*|requirements\/[\w.-]+)\.(txt|in)$/.test(path),
  read({ path, text, side }) {
    // Compiled from its `.in` file, it is a lock file.
    if (path.endsWith('.txt') && side.snapshot.has(path.replace(/txt$/, 'in'))) return [];
    return text.split('\n').flatMap((line, index) => requirement(line, index + 1, roleOf(path)));
  },
};

export const pyproject: Reader<Dependency> = {
  accepts: (path) => ['pyproject.toml', 'Pipfile'].includes(nameOf(path)),
  async read({ text }) {
    const root = await parseToml(text);
    const [project, poetry] = [root.get('project'), root.get('tool', 'poetry')];
    const lineAt = lineFinder(text);

    function listed(entry: Entry, role: Role): Dependency[] {
      return entry.texts.flatMap((it) =>
        requirement(it, lineAt(Math.max(text.indexOf(`"${it}"`), text.indexOf(`'${it}'`))), role),
      );
    }
    function tabled(table: Entry, role: Role): Dependency[] {
      return table.entries.map((it) =>
        dependency(it.key, it.text ?? it.get('version').text ?? '', it.line, role),
      );
    }

    const python = project.get('requires-python');
    const extras = project.get('optional-dependencies').entries;
    const groups = [
      ...root.get('dependency-groups').entries,
      root.get('tool', 'uv', 'dev-dependencies'),
    ];
    const tables = [
      poetry.get('dev-dependencies'),
      root.get('dev-packages'),
      ...poetry.get('group').entries.map((group) => group.get('dependencies')),
    ];
    return [
      ...python.texts.map((version) => dependency('python', version, python.line, 'runtime')),
      ...listed(project.get('dependencies'), 'production'),
      ...tabled(poetry.get('dependencies'), 'production'),
      ...tabled(root.get('packages'), 'production'),
      ...extras.flatMap((it) => listed(it, roleOf(it.key))),
      ...groups.flatMap((it) => listed(it, 'development')),
      ...tables.flatMap((it) => tabled(it, 'development')),
    ];
  },
};

export const setupScript: LanguageReader<Dependency> = {
  ...codeReader(/install_requires/, ({ calls }) =>
    calls
      .flatMap((call) => itemsOf(optionOf(call, 'install_requires')))
      .flatMap((it) => (it.kind === 'text' ? requirement(it.name, it.line, 'production') : [])),
  ),
  accepts: (path) => nameOf(path) === 'setup.py',
};

export function testCommand(snapshot: Snapshot): TestCommand | undefined {
  const paths = [...snapshot.files.keys()];
  const markers = ['pyproject.toml', 'pytest.ini', 'tox.ini', 'setup.py', 'requirements.txt'];
  const source = markers.find((file) => snapshot.has(file));
  // Projects in other languages keep a pyproject.toml for their tooling alone.
  if (!source || !paths.some((path) => /(^|\/)(test_[^/]*|[^/]*_test)\.py$/.test(path))) {
    return undefined;
  }
  if (snapshot.has('poetry.lock')) {
    return { command: 'poetry run pytest', source, setup: 'poetry install' };
  }
  if (source !== 'pyproject.toml') return { command: 'python3 -m pytest', source };
  return { command: 'uv run pytest', source, setup: 'uv sync' };
}
