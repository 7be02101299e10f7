import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse as parseJson } from 'jsonc-parser';
import { parse as parseToml } from 'smol-toml';
import * as z from 'zod';
import { ancestorsOf, folderOf, nameOf } from '../../../text/paths.js';

/** Something that a commit asks for, and that the user's dependencies were not installed for. */
export interface Mismatch {
  /** The manifest or lock file. */
  path: string;
  /** Absent for a lock file, which is compared as a whole. */
  name?: string;
  /** Equal for two commits that ask for the same. */
  wanted: string;
}

type Requirement = Omit<Mismatch, 'path'>;

// Cargo, Go, Maven, Gradle and NuGet fetch what each commit asks for, so they are not here.
const lockFile =
  /(^|\/)(package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|bun\.lockb?|(yarn|uv|poetry|pdm|Pipfile|composer|mix|Gemfile)\.lock)$/;

const manifests: [path: RegExp, read: (text: string) => Requirement[]][] = [
  [/(^|\/)(package|composer)\.json$/, (text) => inSections(parseJson(text))],
  [/(^|\/)(pyproject\.toml|Pipfile)$/, (text) => inSections(parseToml(text))],
  [
    /(^|\/)([\w.-]*(requirements|constraints)[\w.-]*|requirements\/[\w.-]+)\.(txt|in)$/,
    matching(/^([A-Za-z][\w.-]*)[^#\n]*/gm),
  ],
  [/(^|\/)setup\.py$/, inSetupScript],
  [
    /(^|\/)setup\.cfg$/,
    matching(/^(?:[ \t]+|\w+_requires? *= *)([A-Za-z][\w.-]*) *(?:[<>=~![;].*)?$/gm),
  ],
  [
    /(^|\/)(environment\.ya?ml|pnpm-workspace\.yaml)$/,
    matching(/^[ \t-]+['"]?([\w@][\w./-]*).*/gm),
  ],
  [/(^|\/)Gemfile$|\.gemspec$/, matching(/(?:\bgem|_dependency)[ (]+['"]([\w.-]+).*/g)],
  [/(^|\/)mix\.exs$/, matching(/\{:(\w+),[^}]*\}/g)],
];

const section = /dependenc|^require(-dev)?$|^(dev-)?packages$|^(overrides|resolutions)$/i;

const names = z.record(z.string(), z.unknown()).optional();
const neededSchema = z.object({ dependencies: names, devDependencies: names });

function matching(pattern: RegExp): (text: string) => Requirement[] {
  return (text) =>
    [...text.matchAll(pattern)].map(([whole, name]) => ({ name, wanted: whole.trim() }));
}

function inSetupScript(text: string): Requirement[] {
  const lists = text.match(/require\w*\s*=\s*[[({][^]*?[\])}]\s*[,)]?\s*$/gim) ?? [];
  return lists.flatMap(matching(/(?<=['"])([A-Za-z][\w.-]*)[^'"]*(?=['"])/g));
}

function inSections(data: unknown, isListed = false): Requirement[] {
  if (typeof data !== 'object' || data === null) return [];
  return Object.entries(data).flatMap(([key, value]: [string, unknown]) => {
    if (!isListed) return inSections(value, section.test(key));
    if (Array.isArray(value)) return inSections(value, true);
    const isItem = Array.isArray(data) && typeof value === 'string';
    const name = isItem ? /^[\w.-]*/.exec(value)?.[0] : key;
    return [{ name, wanted: `${name} ${JSON.stringify(value)}` }];
  });
}

function readText(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
  } catch {
    return undefined;
  }
}

function requirementsIn(root: string, path: string): Requirement[] {
  const read = manifests.find(([pattern]) => pattern.test(path))?.[1];
  const text = read || lockFile.test(path) ? readText(join(root, path)) : undefined;
  if (text === undefined) return [];
  const whole = [{ wanted: createHash('sha256').update(text).digest('hex') }];
  try {
    return read ? read(text) : whole;
  } catch {
    return whole;
  }
}

/** A checkout whose last install was before its last pull lacks what its own manifest asks for. */
function uninstalled(root: string, path: string): string[] {
  const hasInstall = existsSync(join(root, folderOf(path), 'node_modules'));
  if (nameOf(path) !== 'package.json' || !hasInstall) return [];
  const { data } = neededSchema.safeParse(parseJson(readText(join(root, path)) ?? ''));
  const folders = ancestorsOf(path).map((folder) => join(root, folder, 'node_modules'));
  return Object.keys({ ...data?.dependencies, ...data?.devDependencies }).filter(
    (name) => !folders.some((folder) => existsSync(join(folder, name))),
  );
}

/** Compares the manifests and lock files among `paths` in a scratch `tree` with those in `root`. */
export function findMismatches(root: string, tree: string, paths: readonly string[]): Mismatch[] {
  return paths.flatMap((path) => {
    const asked = requirementsIn(tree, path);
    if (asked.length === 0) return [];
    const installed = new Set(requirementsIn(root, path).map(({ wanted }) => wanted));
    const absent = uninstalled(root, path);
    return asked
      .filter(({ name = '', wanted }) => !installed.has(wanted) || absent.includes(name))
      .map((each) => ({ path, ...each }));
  });
}
