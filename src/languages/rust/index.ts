import { joinPath } from '../../text/paths.js';
import type { Language } from '../language.js';
import { packageFolder, type Entrance, type KnownType } from '../outline/reader.js';
import { optionDefaults } from '../program/variables.js';
import type { Sources } from '../sources.js';
import { treeParser } from '../tree-parser.js';
import { clap, environment } from './configuration.js';
import { grammar, syntax } from './expressions.js';
import { cargo, testCommand } from './manifests.js';
import { readOutline } from './outline.js';
import { rules } from './terms.js';

/** What a reference to one type turns into unasked. */
const coercions = ['&mut &', 'String str', 'Vec []', 'PathBuf Path', 'OsString OsStr'];

function converts(
  { type: from }: KnownType,
  { type: to }: KnownType,
  behind?: string,
): boolean | undefined {
  if (from.name === '&mut' && to.name === '&')
    return from.arguments[0]?.key === to.arguments[0]?.key || undefined;
  if (!behind?.startsWith('&'))
    return from.name.endsWith('Result') && to.name.endsWith('Result') ? undefined : false;
  if (coercions.includes(`${from.name} ${to.name}`))
    return from.arguments[0]?.key === to.arguments[0]?.key;
  return /^(Box|Arc|Rc|Cow|\[\w+\])$/.test(from.name) ? undefined : false;
}

/** A crate's surface starts at its library's root; binaries and unpublished crates have none. */
function publication(sources: Sources): (path: string) => Promise<Entrance | undefined> {
  return async (file) => {
    const folder = packageFolder(sources, file, 'Cargo.toml');
    if (folder === undefined) return undefined;
    const manifest = await sources.text(joinPath(folder, 'Cargo.toml'));
    if (!manifest || /^publish\s*=\s*false/m.test(manifest)) return undefined;
    const library = /^\[lib\][^[]*?^path\s*=\s*"(.+)"/m.exec(manifest)?.[1] ?? 'src/lib.rs';
    const root = joinPath(folder, library);
    return (path, name, { listed }) =>
      Promise.resolve(path === root && (listed?.has(name) || listed?.has('*')) ? root : undefined);
  };
}

export const rust: Language = {
  name: 'rust',
  files: /\.rs$/,
  related: /(^|\/)Cargo\.toml$/,
  cyclesMatter: false,
  imports: () => import('./imports.js'),
  extensions: ['.rs'],
  parser: treeParser({ grammar, syntax, readOutline, rules }),
  types: {
    typing: 'nominal',
    universal: [],
    wrappers: ['&', '&mut', 'Box', 'Arc', 'Rc', 'Result', 'Option'],
    inheritance: 'implements',
    staticsNeedClass: true,
    converts,
  },
  modules: {
    barePaths: true,
    privateImports: true,
    forwarding: /^\s*pub(\([^)]*\))? (use|mod) /m,
    submodule: (specifier, name) => `${specifier}::${name}`,
  },
  publication,
  manifests: ['Cargo.toml'],
  tests: { rank: 2, command: testCommand },
  readers: { flags: [clap], variables: [environment, optionDefaults], dependencies: [cargo] },
};
