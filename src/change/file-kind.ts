import { memoize } from '../collections.js';
import { globMatcher } from '../text/globs.js';
import { extensionOf, nameOf } from '../text/paths.js';
import type { AttributeLookup } from './attributes.js';
import { fileKinds, type FileKind } from './change.js';

function extensions(names: string): Set<string> {
  return new Set(names.split(/\s+/).map((name) => `.${name}`));
}

const codeExtensions =
  extensions(`js jsx mjs cjs ts tsx mts cts vue svelte astro py pyi pyx go java kt kts scala
  groovy rs c h cc cpp cxx hpp hh cs fs vb rb php swift m mm dart ex exs erl hs ml clj lua pl pm r jl zig nim
  sh bash zsh ps1 bat cmd sql prisma proto graphql gql thrift css scss sass less html htm hbs ejs erb jinja j2`);
const proseExtensions = extensions('md mdx markdown rst adoc asciidoc textile org pod');
const settingsExtensions =
  extensions(`json jsonc json5 yml yaml toml ini cfg conf config properties env xml tf tfvars
  hcl gradle plist nix bzl bazel cmake mk csproj sln dockerfile`);
const assetExtensions =
  extensions(`png jpg jpeg gif webp avif svg ico icns bmp tif tiff psd ai sketch fig pdf woff woff2
  ttf otf eot mp3 mp4 mov webm wav ogg zip gz tgz tar bz2 xz 7z jar war wasm bin exe dll so dylib csv tsv parquet
  xls xlsx doc docx ppt pptx po pot mo`);

const lockName =
  /^(package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|bun\.lockb|go\.(work\.)?sum|packages\.lock\.json|Package\.resolved|\.terraform\.lock\.hcl|.*\.lock|.*\.lockfile)$/;
const generatedPath =
  /(^|\/)(node_modules|vendor|third_party|__generated__|generated|dist|\.yarn)\/|\.min\.(js|css)$|\.(js|css)\.map$|[._](gen|generated|pb|pb\.gw)\.\w+$|_pb2(_grpc)?\.pyi?$|\.(g|freezed)\.dart$|\.Designer\.cs$/;
const testFolder =
  /(^|\/)(tests?|__tests__|__mocks__|__fixtures__|__snapshots__|testdata|test[-_]?(data|utils?|fixtures)|fixtures|e2e|cypress|[\w.]+[-_.]tests?)\/|^(spec|bench|benchmarks?)\/|(^|\/)benches\//i;
const testName =
  /[.-](test|spec|e2e|cy|test-d)\.\w+$|_(test|spec)\.\w+$|^test_.*\.py$|^(conftest|tests?)\.(py|rs|[jt]s)$|(Tests?|IT)\.(java|kt|scala|cs|swift|php)$|\.snap$/;
const docsFolder = /(^|\/)(docs?|documentation)\//i;
const docsName =
  /^(readme|licen[cs]e|copying|notice|authors|contributors|contributing|changelog|changes|history|news)([-._].*)?$/i;
const configName =
  /^\.|^(Dockerfile|Containerfile|Makefile|Procfile|Jenkinsfile|Vagrantfile|Gemfile|Pipfile|Caddyfile|[Jj]ustfile|CODEOWNERS|CMakeLists\.txt|MANIFEST\.in|go\.(mod|work)|setup\.py|py\.typed)(\.|$)|^(requirements|constraints).*\.(txt|in)$|\.gradle\.kts$/;
const toolConfigName =
  /^(vite|vitest|jest|webpack|rollup|babel|eslint|prettier|postcss|tailwind|next|nuxt|astro|svelte|playwright|cypress|tsup|tsdown|karma|commitlint|stylelint|docusaurus|openapi-ts|drizzle|knip)\.([\w-]+\.)?conf(ig)?\.[cm]?[jt]s$/;

function kindByPath(path: string): FileKind {
  const name = nameOf(path);
  const extension = extensionOf(path);
  const isCode = codeExtensions.has(extension);
  if (
    testFolder.test(path) &&
    !(proseExtensions.has(extension) && (docsFolder.test(path) || docsName.test(name)))
  ) {
    return /(^|\/)(node_modules|vendor)\//.test(path) ? 'generated' : 'test';
  }
  if (proseExtensions.has(extension)) return 'docs';
  if (testName.test(name) && (isCode || extension === '.snap')) return 'test';
  if (assetExtensions.has(extension)) return 'asset';
  if (docsName.test(name) && !isCode && !settingsExtensions.has(extension)) return 'docs';
  if (
    configName.test(name) ||
    toolConfigName.test(name) ||
    /(^|\/)requirements\/.*\.(txt|in)$/.test(path)
  )
    return 'config';
  // Code under a top-level docs or examples folder illustrates the product; deeper down it is the product.
  if (/^(docs?|documentation|examples)\//i.test(path) || (docsFolder.test(path) && !isCode))
    return 'docs';
  if (settingsExtensions.has(extension)) return 'config';
  return extension === '.txt' ? 'docs' : 'source';
}

/** Settings outrank `.gitattributes`, which outranks what a path looks like. */
export function createClassifier(
  overrides: Partial<Record<FileKind, string[]>>,
  attributeOf: AttributeLookup,
): (path: string) => FileKind {
  const configured = fileKinds.map((kind) => ({
    kind,
    matches: globMatcher(overrides[kind] ?? []),
  }));
  return memoize((path: string) => {
    const chosen = configured.find(({ matches }) => matches(path));
    if (chosen) return chosen.kind;
    if (lockName.test(nameOf(path))) return 'lock';
    const marked =
      attributeOf(path, 'linguist-generated') ?? attributeOf(path, 'linguist-vendored');
    if (marked ?? generatedPath.test(path)) return 'generated';
    return attributeOf(path, 'linguist-documentation') ? 'docs' : kindByPath(path);
  });
}

export function isCodePath(path: string): boolean {
  return codeExtensions.has(extensionOf(path));
}

/** Whether the name promises text, so that binary content there is a gap in the analysis. */
export function isTextPath(path: string): boolean {
  const extension = extensionOf(path);
  const kinds = [codeExtensions, proseExtensions, settingsExtensions];
  if (extension !== '.plist' && kinds.some((kind) => kind.has(extension))) return true;
  const name = nameOf(path);
  return /^\.(env|git[a-z]+)(\.|$)/.test(name) || (!name.startsWith('.') && configName.test(name));
}
