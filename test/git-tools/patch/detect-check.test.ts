import { Snapshot } from '../../../src/git/snapshot.js';
import { detectCheck } from '../../../src/git-tools/patch/detect-check.js';

function snapshotOf(files) {
  const entries = Object.keys(files).map((path) => [path, { id: path, type: 'file', size: 1 }]);
  return new Snapshot('tree', new Map(entries), async (path) => Buffer.from(files[path]));
}

function manifest(scripts, rest = {}) {
  return { 'package.json': JSON.stringify({ scripts, ...rest }) };
}

it.each([
  [{ justfile: 'test *args:\n  x\n', Makefile: 'test:\n' }, 'just test'],
  [{ justfile: 'test name:\n  x\nci: lint\n' }, 'just ci'],
  [{ Makefile: '.PHONY: test\r\nbuild test: deps\r\n' }, 'make test'],
  [{ Makefile: 'test := 1\ntest-e2e:\n', 'go.mod': '' }, 'go test ./...'],
  [{ 'Taskfile.yml': 'tasks:\n  test:\n    cmds: [x]\n' }, 'task test'],
  [{ 'Taskfile.yml': 'tasks: [*a\n', 'package.json': '{' }, undefined],
  [{ ...manifest({ test: 'x' }), 'pnpm-lock.yaml': '' }, 'pnpm test'],
  [{ ...manifest({ test: 'x' }), 'bun.lock': '' }, 'bun run test'],
  [
    { ...manifest({ test: 'x' }, { packageManager: 'yarn@4' }), 'package-lock.json': '' },
    'yarn test',
  ],
  [manifest({ test: 'echo "Error: no test specified" && exit 1', lint: 'x' }), 'npm run lint'],
  [{ ...manifest({ lint: 'x' }), 'Cargo.toml': '' }, 'cargo test'],
  [{ 'pyproject.toml': '', 'tests/test_a.py': '' }, 'uv run pytest'],
  [{ 'pom.xml': '', mvnw: '', 'pyproject.toml': '', 'py/test_a.py': '' }, './mvnw test'],
  [{ 'build.gradle.kts': '' }, 'gradle test'],
  [{ 'App.sln': '' }, 'dotnet test'],
  [{ 'mix.exs': '' }, 'mix test'],
  [{ Gemfile: '', 'spec/a_spec.rb': '' }, 'bundle exec rspec'],
  [{ 'README.md': '' }, undefined],
])('%j is checked by %s', async (files, command) => {
  expect((await detectCheck(snapshotOf(files)))?.command).toBe(command);
});

it('names the set-up that a clean checkout needs', async () => {
  const files = {
    ...manifest({ test: 'x' }, { devDependencies: { a: '1' } }),
    'package-lock.json': '',
  };
  expect(await detectCheck(snapshotOf(files))).toEqual({
    command: 'npm test',
    source: 'package.json',
    setup: 'npm ci',
  });
});
