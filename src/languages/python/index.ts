import { memoize } from '../../collections.js';
import { joinPath } from '../../text/paths.js';
import type { Language } from '../language.js';
import { packageFolder, type Entrance, type KnownType } from '../outline/reader.js';
import { optionDefaults } from '../program/variables.js';
import type { Sources } from '../sources.js';
import { treeParser } from '../tree-parser.js';
import { alembic } from './alembic.js';
import { environment, flask, pydantic, settingsModules } from './configuration.js';
import { grammar, syntax } from './expressions.js';
import { argparse, click, typer } from './flags.js';
import { pyproject, requirements, setupScript, testCommand } from './manifests.js';
import { readOutline } from './outline.js';
import { pythonRouters, routes } from './routes.js';
import { rules } from './terms.js';

const builtIns = new Set('str bytes int float bool None list dict set tuple'.split(' '));
const numbers = ['bool', 'int', 'float'];

function converts({ type: from }: KnownType, { type: to }: KnownType): boolean | undefined {
  if (from.name === 'Any') return true;
  if (!builtIns.has(from.name) || !builtIns.has(to.name)) return undefined;
  return numbers.includes(from.name) && numbers.indexOf(from.name) < numbers.indexOf(to.name);
}

const manifests = ['pyproject.toml', 'setup.py', 'setup.cfg'];
const unpublished = /Private :: |^\s*package(-mode)?\s*=\s*false/m;

/** In a distribution, a name is public unless it, or a module on the way to it, says otherwise. */
function publication(sources: Sources): (path: string) => Promise<Entrance | undefined> {
  const { snapshot } = sources;
  const isPublished = memoize(async (folder: string) => {
    const texts = await Promise.all(manifests.map((name) => sources.text(joinPath(folder, name))));
    const text = texts.join('\n');
    return /^\[(project|tool\.poetry|metadata)\]|\bsetup\(/m.test(text) && !unpublished.test(text);
  });

  return async (file) => {
    const project = packageFolder(sources, file, ...manifests);
    if (project === undefined || !(await isPublished(project))) return undefined;
    return (path, name, outline) => {
      const relative = path.slice(project === '' ? 0 : project.length + 1);
      const module = relative
        .replace(/^(src|lib)\//, '')
        .replace(/(\/__init__)?\.pyi?$/, '')
        .split('/');
      const top = joinPath(project, module[0] ?? '');
      const importable = /^(src|lib)\//.test(relative) || snapshot.has(`${top}/__init__.py`);
      const hidden =
        module[0] === 'app' || module.some((part) => /^_|^(migrations|alembic)$/.test(part));
      const listed = outline.listed?.has(name) ?? !name.startsWith('_');
      return Promise.resolve(importable && !hidden && listed ? module.join('.') : undefined);
    };
  };
}

export const python: Language = {
  name: 'python',
  files: /\.pyi?$/,
  related: /(^|\/)(pyproject\.toml|setup\.cfg)$/,
  stubs: /\.pyi$/i,
  cyclesMatter: true,
  imports: () => import('./imports.js'),
  extensions: ['.py', '.pyi'],
  parser: treeParser({ grammar, syntax, readOutline, rules }),
  types: {
    typing: 'advisory',
    universal: ['Any', 'object'],
    wrappers: ['type'],
    plainBase:
      /^(ABC|Protocol|Generic|NamedTuple|Base(Model|Settings)|SQLModel)$|(Enum|Error|Exception)$/,
    converts,
  },
  modules: {
    forwarding: /^\s*from\s/m,
    mayPublish: (path) => path.includes('__init__.'),
    submodule: (specifier, name) =>
      specifier.endsWith('.') ? specifier + name : `${specifier}.${name}`,
  },
  publication,
  manifests: ['pyproject.toml', 'setup.py'],
  tests: { rank: 9, command: testCommand },
  readers: {
    routes: [routes],
    flags: [argparse, click, typer],
    variables: [environment, pydantic, optionDefaults],
    settings: [flask, settingsModules],
    dependencies: [pyproject, requirements, setupScript],
    database: [alembic],
  },
  routers: pythonRouters,
};
