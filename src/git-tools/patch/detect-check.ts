import { parse as parseJson } from 'jsonc-parser';
import { parse as parseYaml } from 'yaml';
import * as z from 'zod';
import type { Snapshot } from '../../git/snapshot.js';

export interface Check {
  command: string;
  /** The file that it was read from. */
  source: string;
  /** What installs its dependencies in a clean checkout, where the command does not itself. */
  setup?: string;
}

const lockfiles = [
  { file: 'pnpm-lock.yaml', tool: 'pnpm', setup: 'pnpm install --frozen-lockfile' },
  { file: 'yarn.lock', tool: 'yarn', setup: 'yarn install --frozen-lockfile' },
  { file: 'bun.lock', tool: 'bun', setup: 'bun install --frozen-lockfile' },
  { file: 'bun.lockb', tool: 'bun', setup: 'bun install --frozen-lockfile' },
  { file: 'package-lock.json', tool: 'npm', setup: 'npm ci' },
  { file: 'npm-shrinkwrap.json', tool: 'npm', setup: 'npm ci' },
];

const taskfileSchema = z.object({ tasks: z.record(z.string(), z.unknown()) });

const taskRunners = [
  {
    tool: 'just',
    files: ['justfile', 'Justfile', '.justfile'],
    // A recipe with a required parameter cannot be run by its name alone.
    tasks: (text: string) => firstGroups(text, /^@?([\w-]+)(?: +(?:\*\w+|\S+=\S+))* *:(?!=)/gm),
  },
  {
    tool: 'make',
    files: ['GNUmakefile', 'makefile', 'Makefile'],
    tasks: (text: string) =>
      firstGroups(text, /^(\w[\w./ -]*)::?(?![:=])/gm).flatMap((names) => names.split(' ')),
  },
  {
    tool: 'task',
    files: ['Taskfile.yml', 'Taskfile.yaml', 'taskfile.yml', 'taskfile.yaml'],
    tasks: taskfileTasks,
  },
];

function taskfileTasks(text: string): string[] {
  try {
    return Object.keys(taskfileSchema.parse(parseYaml(text, { logLevel: 'error' })).tasks);
  } catch {
    return [];
  }
}

function firstGroups(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map(([, group = '']) => group);
}

const manifestSchema = z.object({
  scripts: z.record(z.string(), z.unknown()).default({}),
  packageManager: z.string().optional(),
  dependencies: z.unknown().optional(),
  devDependencies: z.unknown().optional(),
  workspaces: z.unknown().optional(),
});

/** The repository's own check: its tests if it has any, or else its lint or type check. */
export async function detectCheck(snapshot: Snapshot): Promise<Check | undefined> {
  return (
    (await findTask(snapshot, ['test', 'check', 'ci'])) ??
    nativeTests(snapshot) ??
    (await findTask(snapshot, ['lint', 'typecheck']))
  );
}

async function findTask(snapshot: Snapshot, tasks: readonly string[]): Promise<Check | undefined> {
  for (const task of tasks) {
    for (const { tool, files, tasks: tasksIn } of taskRunners) {
      const source = files.find((file) => snapshot.has(file));
      if (source && tasksIn((await snapshot.text(source)) ?? '').includes(task)) {
        return { command: `${tool} ${task}`, source };
      }
    }
    const script = await packageScript(snapshot, task);
    if (script) return script;
  }
  return undefined;
}

async function packageScript(snapshot: Snapshot, task: string): Promise<Check | undefined> {
  const source = 'package.json';
  const { data: manifest } = manifestSchema.safeParse(
    parseJson((await snapshot.text(source)) ?? ''),
  );
  const script = manifest?.scripts[task];
  // `npm init` writes a test script that only fails.
  if (!manifest || typeof script !== 'string' || /^\s*$|no test specified/.test(script)) {
    return undefined;
  }
  const declared = /^(npm|pnpm|yarn|bun)@/.exec(manifest.packageManager ?? '')?.[1];
  const lock = lockfiles.find(
    ({ file, tool }) => snapshot.has(file) && (declared ?? tool) === tool,
  );
  const tool = declared ?? lock?.tool ?? 'npm';
  // `bun test` is Bun's own runner, not the script.
  const command = task === 'test' && tool !== 'bun' ? `${tool} test` : `${tool} run ${task}`;
  const { dependencies, devDependencies, workspaces } = manifest;
  if (!dependencies && !devDependencies && !workspaces) return { command, source };
  return { command, source, setup: lock?.setup ?? `${tool} install` };
}

function nativeTests(snapshot: Snapshot): Check | undefined {
  const maven = snapshot.has('mvnw') ? './mvnw' : 'mvn';
  const gradle = snapshot.has('gradlew') ? './gradlew' : 'gradle';
  const natives: [marker: RegExp, command: string, setup?: string][] = [
    [/^go\.mod$/, 'go test ./...', 'go mod download'],
    [/^Cargo\.toml$/, 'cargo test', 'cargo fetch'],
    [/^pom\.xml$/, `${maven} test`],
    [/^(build|settings)\.gradle(\.kts)?$/, `${gradle} test`],
    [/\.(slnx?|[cf]sproj)$/, 'dotnet test', 'dotnet restore'],
    [/^mix\.exs$/, 'mix test', 'mix deps.get'],
    [/^\.rspec$/, 'bundle exec rspec', 'bundle install'],
  ];
  const paths = [...snapshot.files.keys()];
  const atRoot = paths.filter((path) => !path.includes('/'));
  for (const [marker, command, setup] of natives) {
    const source = atRoot.find((path) => marker.test(path));
    if (source) return { command, source, ...(setup && { setup }) };
  }
  if (snapshot.has('Gemfile') && paths.some((path) => path.endsWith('_spec.rb'))) {
    return { command: 'bundle exec rspec', source: 'Gemfile', setup: 'bundle install' };
  }
  return pythonTests(snapshot, paths);
}

function pythonTests(snapshot: Snapshot, paths: readonly string[]): Check | undefined {
  const markers = ['pyproject.toml', 'pytest.ini', 'tox.ini', 'setup.py', 'requirements.txt'];
  const source = markers.find((file) => snapshot.has(file));
  // Projects in other languages keep a pyproject.toml for their tooling alone.
  if (!source || !paths.some((path) => /(^|\/)(test_[^/]*|[^/]*_test)\.py$/.test(path))) {
    return undefined;
  }
  if (snapshot.has('poetry.lock')) {
    return { command: 'poetry run pytest', source, setup: 'poetry install' };
  }
  if (source !== 'pyproject.toml') return { command: 'python3 -m pytest', source };
  return { command: 'uv run pytest', source, setup: 'uv sync' };
}
