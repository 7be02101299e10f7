import { bumpOf } from '../../src/facts/dependencies/versions.js';
import { statementsOf, surfacesOf } from '../support/surfaces.js';

it.each([
  ['^1.2.3', '^2.0.0', 'major'],
  ['>=1.2,<2', '>=1.10,<2', 'minor'],
  ['v0.4.1', 'v0.4.2', 'patch'],
  ['2.0', '1.9', 'downgrade'],
  ['v4.2.1', 'v4', undefined],
  ['latest', '1.0', undefined],
])('%s to %s is %s', (before, after, bump) => {
  expect(bumpOf(before, after)).toBe(bump);
});

it('compares versions in every kind of manifest', async () => {
  function manifests(n) {
    return {
      '.github/workflows/a.yml': `jobs:\n  a:\n    steps:\n      - uses: a/b@${String(n).repeat(40)} # v${n}.0\n`,
      'Cargo.toml': `[dependencies]\nserde = { version = "${n}.0" }\nown = { path = "x", version = "${n}" }\n`,
      'build.gradle.kts': `dependencies {\n  implementation("g:gradle:${n}.0")\n}\n`,
      'go.mod': `module a\nrequire (\n\ta.test/b${n > 1 ? '/v2' : ''} v${n}.0.0\n\ta.test/c v0.${n}.0 // indirect\n)\n`,
      'package.json': `{\n"version": "${n}",\n"dependencies": {\n"zod": "^${n}.0.0"}}`,
      'pom.xml': `<project><properties><v>${n}.0</v></properties><dependencies>\n<dependency><groupId>g</groupId><artifactId>maven</artifactId><version>\${v}</version></dependency></dependencies></project>`,
      'pyproject.toml': `[project]\ndependencies = [\n  "httpx[http2]<9,>=${n}.0; python_version > '3'",\n]\n`,
      'requirements.txt': `-r other.txt\nFlask==${n}.0  # web\n`,
    };
  }
  const { contracts } = await surfacesOf(manifests(1), manifests(2));
  expect(contracts.map(({ name, line, after, bump }) => [name, line, after, bump])).toEqual([
    ['a/b', 4, 'v2.0', 'major'],
    ['serde', 2, '2.0', 'major'],
    ['g:gradle', 2, '2.0', 'major'],
    ['a.test/b/v2', 3, 'v2.0.0', 'major'],
    ['zod', 4, '^2.0.0', 'major'],
    ['g:maven', 2, '2.0', 'major'],
    ['httpx', 3, '>=2.0,<9', 'major'],
    ['Flask', 2, '2.0', 'major'],
  ]);
});

it('breaks users only through peers and runtimes', async () => {
  const before = {
    dependencies: { a: '1', moved: '1' },
    peerDependencies: { react: '^17 || ^18', vue: '^2' },
    engines: { node: '>=18' },
  };
  const after = {
    devDependencies: { b: '^2', moved: '1' },
    peerDependencies: { react: '^18', vue: '^2 || ^3' },
    engines: { node: '>=20' },
  };
  const [was, is] = [before, after].map((it) => ({ 'package.json': JSON.stringify(it) }));
  expect(await statementsOf('dependency', was, is)).toEqual([
    'react must now be `^18` (was `^17 || ^18`) [breaking]',
    'vue moves from `^2` to `^2 || ^3`, a new major version',
    'node must now be `>=20` (was `>=18`) [breaking]',
    'moved is now a development dependency, not a dependency',
    'b is a new development dependency (`^2`)',
    'a is no longer a dependency',
  ]);
});

it('takes a new home for a dependency, or a second use of an action, for no change', async () => {
  const workflow = 'jobs: {a: {steps: [{uses: a/b@v1}]}}';
  const before = {
    'requirements.txt': 'Typing_Extensions >= 4\n',
    '.github/workflows/a.yml': workflow,
  };
  const after = {
    'requirements.txt': null,
    'pyproject.toml': '[tool.poetry.dependencies]\ntyping-extensions = ">=4"\n',
    '.github/workflows/b.yml': workflow,
  };
  expect(await statementsOf('dependency', before, after)).toEqual([]);
});
