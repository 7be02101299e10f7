import { nameOf } from '../../text/paths.js';
import type { Language } from '../language.js';
import type { Import, Outline } from '../outline/outline.js';
import { everyPackage, type KnownType, type Project } from '../outline/reader.js';
import { treeParser } from '../tree-parser.js';
import { environment, picocli, spring } from './configuration.js';
import { grammar, syntax } from './expressions.js';
import { gradle, maven, testCommand, versionCatalog } from './manifests.js';
import { readOutline } from './outline.js';
import { routes } from './routes.js';
import { rules } from './terms.js';

const collections = 'Collection Iterable';

/** The platform's commonest types, each with those of them that it converts to unasked. */
const conversions: Record<string, string> = {
  void: '',
  boolean: 'Boolean',
  char: 'Character int long float double',
  byte: 'Byte Number short int long float double',
  short: 'Short Number int long float double',
  int: 'Integer Number long float double',
  long: 'Long Number float double',
  float: 'Float Number double',
  double: 'Double Number',
  Boolean: 'boolean',
  Character: 'char int long',
  Integer: 'Number int long float double',
  Long: 'Number long float double',
  Double: 'Number double',
  String: 'CharSequence Comparable Serializable',
  '[]': 'Serializable Cloneable',
  Object: '',
  Optional: '',
  File: 'Comparable Serializable',
  Iterable: '',
  Collection: 'Iterable',
  List: collections,
  Set: collections,
  ArrayList: `List ${collections}`,
  LinkedList: `List Queue Deque ${collections}`,
  HashSet: `Set ${collections}`,
  Map: '',
  HashMap: 'Map',
  Properties: 'Map Hashtable',
};

function converts(from: KnownType, to: KnownType): boolean | undefined {
  const known = Object.hasOwn(conversions, from.type.name)
    ? conversions[from.type.name]
    : undefined;
  if (known !== undefined) return known.split(' ').includes(to.type.name);
  const isFinal = /^([a-z]+|String|Integer|Long|Boolean|Optional|\[\])$/.test(to.type.name);
  // No class of another project extends one of this project.
  const isOurs = to.declaration !== undefined && !from.declaration;
  return from.complete || isFinal || isOurs ? false : undefined;
}

function classOf(path: string): string {
  return nameOf(path).slice(0, -'.java'.length);
}

function locate(
  { graph }: Project,
  from: string,
  { specifier }: Import,
): { files: string[]; names: string[] } {
  const files = graph.resolve(from, specifier);
  const names = specifier.split('.');
  return { files, names: files[0] ? names.slice(names.indexOf(classOf(files[0]))) : [] };
}

function neighbours({ graph }: Project, path: string, name: string, outline: Outline): string[] {
  if (!/^[A-Z][^.]*$/.test(name)) return [];
  const packages = [
    outline.packageName ?? '',
    ...outline.wildcards.map(({ specifier }) => specifier),
  ];
  return packages
    .flatMap((each) => graph.resolve(path, `${each}.${name}`))
    .filter((file) => classOf(file) === name);
}

export const java: Language = {
  name: 'java',
  files: /\.java$/,
  related: /\.java$/,
  cyclesMatter: false,
  imports: () => import('./imports.js'),
  extensions: ['.java'],
  parser: treeParser({ grammar, syntax, readOutline, rules }),
  types: { typing: 'nominal', universal: ['Object'], wrappers: [], rawTypes: true, converts },
  modules: {
    bareMembers: true,
    identity: (_path, { packageName }) => `package ${packageName}`,
    locate,
    neighbours,
    shares: (file, name) => file.endsWith(`/${name}.java`),
  },
  publication: everyPackage((_path, { packageName = '' }) =>
    /(^|\.)internal(\.|$)/.test(packageName) ? undefined : `package ${packageName}`,
  ),
  manifests: ['pom.xml', 'build.gradle', 'build.gradle.kts'],
  tests: { rank: 3, command: testCommand },
  readers: {
    routes: [routes],
    flags: [picocli],
    variables: [environment],
    settings: [spring],
    dependencies: [maven, gradle, versionCatalog],
  },
};
