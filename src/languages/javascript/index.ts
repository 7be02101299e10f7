import type { Language } from '../language.js';
import type { KnownType } from '../outline/reader.js';
import { commander, environment, schemas, yargs } from './configuration.js';
import { express, javascriptRouters } from './express.js';
import { npm } from './manifests.js';
import { nest } from './nest.js';
import { next } from './next.js';
import { parser } from './parser.js';
import { publication } from './publication.js';

const primitives = new Set('string number boolean bigint symbol null undefined void'.split(' '));
const builtIns = new Set('Array Promise Map Set Date RegExp URL Uint8Array'.split(' '));

function converts(from: KnownType, to: KnownType): boolean | undefined {
  const names = [from.type.name, to.type.name];
  if (names[0] === 'any' || names[0] === 'never') return true;
  if (names.every((name) => name === 'undefined' || name === 'void')) return true;
  if (names.every((name) => primitives.has(name) || builtIns.has(name))) return false;
  const isClass = [from, to].some(({ declaration }) => declaration?.kind === 'class');
  return isClass && names.some((name) => primitives.has(name)) ? false : undefined;
}

export const javascript: Language = {
  name: 'javascript',
  files: /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/,
  related: /\.(json|s?css|less)$|pnpm-workspace\.yaml$/,
  cyclesMatter: true,
  imports: () => import('./imports.js'),
  extensions: ['.js', '.jsx', '.mjs', '.cjs', '.ts', '.tsx', '.mts', '.cts'],
  parser,
  types: {
    typing: 'structural',
    universal: ['any', 'unknown'],
    wrappers: ['Promise', 'Readonly', 'Partial', 'Required'],
    staticsNeedClass: true,
    converts,
  },
  modules: {
    sealed: true,
    forwarding: /\bexport\s*(type\s*)?[*{]|\bexport\s*(default|=)\s*[\w$]+;?$|\bexports\b/m,
  },
  publication,
  manifests: ['package.json'],
  readers: {
    routes: [express, next, nest],
    flags: [commander, yargs],
    variables: [environment, schemas],
    dependencies: [npm],
  },
  routers: javascriptRouters,
};
