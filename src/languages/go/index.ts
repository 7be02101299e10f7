import { groupBy, memoize } from '../../collections.js';
import type { Snapshot } from '../../git/snapshot.js';
import { folderOf } from '../../text/paths.js';
import type { Language } from '../language.js';
import { everyPackage, type KnownType, type Project } from '../outline/reader.js';
import { memoizeWeakly } from '../outline/weak-memo.js';
import { treeParser } from '../tree-parser.js';
import { environment, goFlags, structTags, urfave, viper } from './configuration.js';
import { grammar, syntax } from './expressions.js';
import { goModules, testCommand } from './manifests.js';
import { readOutline } from './outline.js';
import { goRouters, routes } from './routes.js';
import { rules } from './terms.js';

const concrete = /^(\*|\[\]|\(\)|map|bool|string|u?int\d*|uintptr|float\d+|complex\d+)$/;

function isConcrete({ type, declaration }: KnownType): boolean {
  return concrete.test(type.name) || declaration?.traits.includes('interface') === false;
}

/** Only an interface takes a value of another type, and a type from another module may be one. */
function converts(from: KnownType, to: KnownType): boolean | undefined {
  const isBasic = /^(bool|string|u?int\d*|float\d+)$/;
  // A named type takes a literal, and a value of the composite type that it is made of.
  if (to.declaration?.type && concrete.test(from.type.name) && !isBasic.test(from.type.name))
    return undefined;
  if (from.declaration?.type && concrete.test(to.type.name) && !isBasic.test(to.type.name))
    return undefined;
  return isConcrete(to) || isBasic.test(from.type.name) ? false : undefined;
}

/** By folder, the files of the package alone, and with its tests. */
const packagesIn = memoizeWeakly((snapshot: Snapshot) => {
  const folders = groupBy(
    [...snapshot.files.keys()].filter((file) => file.endsWith('.go')),
    folderOf,
  );
  return memoize((folder: string) => {
    const files = folders.get(folder) ?? [];
    const own = files.filter((file) => !isTest(file));
    return { own, tested: [...files.filter(isTest), ...own] };
  });
});

function isTest(path: string): boolean {
  return path.endsWith('_test.go');
}

/** The files that are compiled with `path`; tests see the package, but it does not see them. */
function neighbours({ sources }: Project, path: string): readonly string[] {
  return packagesIn(sources.snapshot)(folderOf(path))[isTest(path) ? 'tested' : 'own'];
}

export const go: Language = {
  name: 'go',
  files: /\.go$/,
  related: /(^|\/)go\.mod$/,
  cyclesMatter: false,
  imports: () => import('./imports.js'),
  extensions: ['.go'],
  parser: treeParser({ grammar, syntax, readOutline, rules }),
  types: {
    typing: 'nominal',
    universal: ['any'],
    wrappers: ['*', '()'],
    inheritance: 'embeds',
    converts,
  },
  modules: {
    declaring: /^(?:func (?:\([^)]*\) )?|type |var |const |\t)[\p{L}\d_]+(?:, [\p{L}\d_]+)*/gmu,
    identity: folderOf,
    neighbours,
    shares: (file) => file.endsWith('.go') && !isTest(file),
  },
  publication: everyPackage((path, { packageName }) =>
    packageName === 'main' || /(^|\/)internal\//.test(path) ? undefined : `./${folderOf(path)}`,
  ),
  manifests: ['go.mod'],
  tests: { rank: 1, command: testCommand },
  readers: {
    routes: [routes],
    flags: [goFlags, urfave],
    variables: [environment, structTags],
    settings: [viper],
    dependencies: [goModules],
  },
  routers: goRouters,
};
