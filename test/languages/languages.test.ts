import { existsSync, readdirSync } from 'node:fs';
import { isCodePath } from '../../src/change/file-kind.js';
import { formats } from '../../src/formats/formats.js';
import { Snapshot } from '../../src/git/snapshot.js';
import { importLanguageOf, languageOf, languages } from '../../src/languages/languages.js';
import { createProgram } from '../../src/languages/program/term.js';

function foldersWithIndex(layer: string): string[] {
  return readdirSync(layer).filter((name) => existsSync(`${layer}/${name}/index.ts`));
}

function snapshotOf(paths: string[]): Snapshot {
  const entry = { id: 'blob', mode: '100644', type: 'file', size: 0 } as const;
  return new Snapshot('tree', new Map(paths.map((path) => [path, entry])), async () => undefined);
}

/** In each language: one import, and `run`, which calls `work` with a string. */
const samples = {
  javascript: "import 'a';\nfunction run() { work('x'); }",
  python: 'import a\ndef run():\n  work("x")\n',
  go: 'package p\nimport "a"\nfunc run() { work("x") }\n',
  java: 'import a;\nclass run { void it() { work("x"); } }',
  rust: 'use a;\nfn run() { work("x"); }',
};

/** For each format, paths that its readers accept between them. */
const paths = {
  openapi: ['api.yaml'],
  sql: ['migrations/1.sql'],
  prisma: ['schema.prisma'],
  dotenv: ['.env.example'],
  'settings-files': ['config.toml', 'core-site.xml'],
  'github-actions': ['action.yml', '.github/workflows/ci.yml'],
  'json-schema': ['config.schema.json', 'package.json'],
  dockerfile: ['Dockerfile'],
  compose: ['compose.yaml'],
  kubernetes: ['deployment.yaml'],
  terraform: ['main.tf'],
};

it.each([
  ['src/languages', languages],
  ['src/formats', formats],
])('lists each folder of %s once', (layer, list) => {
  expect(list.map(({ name }) => name).sort()).toEqual(foldersWithIndex(layer).sort());
});

describe.each(languages)('$name', (language) => {
  const { name, extensions, parser, readers, manifests } = language;
  const [path, text] = [`a${extensions[0]}`, samples[name]];

  it.each(extensions)('is found by %s, which is known as code', (extension) => {
    expect(languageOf(`a${extension}`)).toBe(language);
    expect(importLanguageOf(`a${extension}`)).toBe(language);
    expect(isCodePath(`a${extension}`)).toBe(true);
  });

  it('scans imports', async () => {
    const { imports } = await (await language.imports()).readImports(text, path);
    expect(imports.map(({ specifier }) => specifier)).toEqual(['a']);
  });

  it('gives an outline, references and terms from one tree', async () => {
    const views = parser.open(await parser.parse(path, text), path, text);
    const outline = views.outline();
    const called = views.bodies(outline).references();
    const { calls } = createProgram(path, views.terms());
    expect(views.fault).toBeUndefined();
    expect(outline.declarations.has('run')).toBe(true);
    expect(called).toMatchObject([{ chain: ['work'], argumentCount: 1 }]);
    expect(calls).toMatchObject([{ name: 'work', items: [{ kind: 'text', name: 'x' }] }]);
  });

  it('reads flags and variables', () => {
    expect(Object.keys(readers)).toEqual(expect.arrayContaining(['flags', 'variables']));
  });

  it.each(manifests)('reads the dependencies in %s', (manifest) => {
    expect(readers.dependencies.filter(({ accepts }) => accepts(manifest))).toHaveLength(1);
  });
});

it.each(formats)('has a use for each reader of $name', ({ name, readers }) => {
  const all = Object.values(readers).flat();
  expect(all).not.toEqual([]);
  expect(all.filter(({ accepts }) => !paths[name].some(accepts))).toEqual([]);
});

it.each([
  ['go', 'go.mod', 'go test ./...'],
  ['rust', 'Cargo.toml', 'cargo test'],
  ['java', 'pom.xml build.gradle', 'mvn test'],
  ['java', 'pom.xml mvnw', './mvnw test'],
  ['java', 'settings.gradle.kts gradlew', './gradlew test'],
  ['python', 'pyproject.toml test_a.py', 'uv run pytest'],
  ['python', 'pyproject.toml poetry.lock test_a.py', 'poetry run pytest'],
  ['python', 'setup.py tests/a_test.py', 'python3 -m pytest'],
  ['python', 'pyproject.toml', undefined],
  ['go', 'tools/go.mod', undefined],
])('tests %s with the files %s by %s', (name, files, command) => {
  const { tests } = languages.find((language) => language.name === name);
  expect(tests.command(snapshotOf(files.split(' ')))?.command).toBe(command);
});
