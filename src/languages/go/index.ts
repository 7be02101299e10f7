import { groupBy } from '../../collections.js';
import type { Snapshot } from '../../git/snapshot.js';
import { folderOf } from '../../text/paths.js';
import type { Language } from '../language.js';
import type { Outline } from '../outline/outline.js';
import type { KnownType, Project } from '../outline/reader.js';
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

const packages = new WeakMap<Snapshot, Map<string, string[]>>();

/** The files that are compiled with `path`; tests see the package, but it does not see them. */
function neighbours({ sources: { snapshot } }: Project, path: string): readonly string[] {
  function keyOf(file: string): string {
    return `${folderOf(file)} ${file.endsWith('_test.go')}`;
  }
  if (!packages.has(snapshot)) {
    const groups = groupBy(
      [...snapshot.files.keys()].filter((file) => file.endsWith('.go')),
      keyOf,
    );
    for (const [key, files] of groups) {
      if (key.endsWith(' true')) files.push(...(groups.get(key.replace(/true$/, 'false')) ?? []));
    }
    packages.set(snapshot, groups);
  }
  return packages.get(snapshot)?.get(keyOf(path)) ?? [];
}

function entrance(
  path: string,
  _name: string,
  { packageName }: Outline,
): Promise<string | undefined> {
  const hidden = packageName === 'main' || /(^|\/)internal\//.test(path);
  return Promise.resolve(hidden ? undefined : `./${folderOf(path)}`);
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
    shares: (file) => file.endsWith('.go') && !file.endsWith('_test.go'),
  },
  publication: () => () => Promise.resolve(entrance),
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
