import { parse as parseJson } from 'jsonc-parser';
import { parse as parseYaml } from 'yaml';
import * as z from 'zod';
import type { Snapshot } from '../../git/snapshot.js';
import { lockfiles } from '../../languages/javascript/lockfiles.js';
import type { TestCommand } from '../../languages/language.js';
import { languages } from '../../languages/languages.js';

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
export async function detectCheck(snapshot: Snapshot): Promise<TestCommand | undefined> {
  return (
    (await findTask(snapshot, ['test', 'check', 'ci'])) ??
    nativeTests(snapshot) ??
    (await findTask(snapshot, ['lint', 'typecheck']))
  );
}

async function findTask(
  snapshot: Snapshot,
  tasks: readonly string[],
): Promise<TestCommand | undefined> {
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

async function packageScript(snapshot: Snapshot, task: string): Promise<TestCommand | undefined> {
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

/** For the ecosystems whose code is not read. They rank after compiled languages and before Python. */
const otherTests: [marker: RegExp, command: string, setup: string][] = [
  [/\.(slnx?|[cf]sproj)$/, 'dotnet test', 'dotnet restore'],
  [/^mix\.exs$/, 'mix test', 'mix deps.get'],
  [/^\.rspec$/, 'bundle exec rspec', 'bundle install'],
];

function otherCommand(snapshot: Snapshot): TestCommand | undefined {
  const paths = [...snapshot.files.keys()];
  for (const [marker, command, setup] of otherTests) {
    const source = paths.find((path) => !path.includes('/') && marker.test(path));
    if (source) return { command, source, setup };
  }
  if (!snapshot.has('Gemfile') || !paths.some((path) => path.endsWith('_spec.rb')))
    return undefined;
  return { command: 'bundle exec rspec', source: 'Gemfile', setup: 'bundle install' };
}

function nativeTests(snapshot: Snapshot): TestCommand | undefined {
  return [...languages.flatMap(({ tests }) => tests ?? []), { rank: 5, command: otherCommand }]
    .sort((a, b) => a.rank - b.rank)
    .map(({ command }) => command(snapshot))
    .find(Boolean);
}
