import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { detectBuilds, type BuildCommand } from '../../docs-gate/build/detect.js';
import { buildEnvironment, newWarnings, warningsIn } from '../../docs-gate/build/output.js';
import { faultOf } from '../../docs-gate/inspect.js';
import { Library } from '../../docs-gate/library.js';
import { isMarkdown } from '../../docs-gate/page-paths.js';
import type { Finding } from '../../docs-gate/schema.js';
import { Tree } from '../../docs-gate/tree.js';
import { InputError } from '../../errors.js';
import type { Git } from '../../git/git.js';
import { recordedParents, resolveCommit } from '../../git/refs.js';
import { withWorkbench, type Run } from '../../git-tools/patch/workbench.js';
import { redact } from '../../secrets/secrets.js';
import type { Environment } from '../../system/environment.js';
import { describeEnding, runProcess } from '../../system/run-process.js';
import { isWithin, nameOf } from '../../text/paths.js';
import { truncate } from '../../text/phrases.js';
import type { OpenChange } from '../change/open-change.js';

export interface BuildOptions {
  /** The host's environment. The build sees only a harmless part of it. */
  env: Environment;
  /** The work tree to build in. Defaults to that of the change's repository. */
  checkout?: Git;
  signal?: AbortSignal;
  progress?: (message: string) => void;
}

export interface DocsBuild extends BuildCommand {
  /** `null` when it timed out or was killed. */
  exitCode: number | null;
  /** Completes a sentence that begins with the command. */
  ending: string;
  warnings: number;
  newWarnings: string[];
  /** The last lines that it printed. */
  output: string;
}

/** A change, and the work tree where it is checked out. */
type Site = OpenChange & { checkout: Git };

const outputLines = 30;

/** Runs the repository's own code: for the CLI and a user's workflow, on request, and never the App. */
export async function buildDocs(
  opened: OpenChange,
  options: BuildOptions,
): Promise<{ builds: DocsBuild[]; findings: Finding[] }> {
  const site = { ...opened, checkout: options.checkout ?? opened.git };
  await requireCheckout(site);
  const library = await Library.open(new Tree(opened.change.head, []), opened.settings.docs);
  const commands = await detectBuilds(library);
  if (commands.length === 0) {
    throw new InputError(
      'No docs build was found. Set docs.build.command in .github/sounding.yml, or drop the build check.',
    );
  }
  const builds: DocsBuild[] = [];
  for (const command of commands) builds.push(await checkBuild(site, command, options));
  return { builds, findings: builds.flatMap((build) => findingsOf(build, opened, library)) };
}

/** A pull request's workflow checks out the merge of its head, which counts. */
async function requireCheckout({ checkout: git, change }: Site): Promise<void> {
  const { headCommit } = change;
  const current = git.bare ? undefined : await resolveCommit(git, 'HEAD');
  const parents = current ? await recordedParents(git, current) : [];
  if (!headCommit || headCommit === current || headCommit === parents[1]) return;
  throw new InputError(
    `The build runs in the work tree, which is not at ${change.label}. Check it out first.`,
  );
}

async function checkBuild(
  opened: Site,
  build: BuildCommand,
  options: BuildOptions,
): Promise<DocsBuild> {
  options.progress?.(`Running ${build.command}`);
  const run = {
    command: build.command,
    env: buildEnvironment(options.env),
    timeoutMs: opened.settings.docs.build.timeoutMinutes * 60_000,
    signal: options.signal,
  };
  const { root } = opened.checkout;
  const outcome = await runProcess({ ...run, cwd: join(root, build.folder) });
  const warnings = warningsIn(outcome.output, root);
  const fresh = warnings.length > 0 ? await onlyNew(warnings, opened, build, run) : [];
  const lines = stripVTControlCharacters(outcome.output).trim().split('\n');
  return {
    ...build,
    exitCode: outcome.code ?? null,
    ending: describeEnding(outcome),
    warnings: warnings.length,
    newWarnings: fresh.map(redact),
    output: redact(lines.slice(-outputLines).join('\n')),
  };
}

/** Builds the base too. If that fails, a warning counts as new when it names a changed file. */
async function onlyNew(
  warnings: string[],
  { git, change, checkout }: Site,
  { folder }: BuildCommand,
  run: Run,
): Promise<string[]> {
  if (change.files.length === 0) return [];
  if (![...change.base.files.keys()].some((path) => isWithin(path, folder))) return warnings;
  return withWorkbench(git, { ...run, checkout }, async (bench) => {
    await bench.show(change.baseCommit, change.base.id);
    const outcome = await bench.run(run.command, { folder, timeoutMs: run.timeoutMs });
    const fresh = newWarnings(warnings, warningsIn(outcome.output, bench.path));
    if (outcome.ok) return fresh;
    const names = change.files.flatMap(({ path, oldPath }) => [path, oldPath ?? path].map(nameOf));
    return fresh.filter((line) => names.some((name) => line.includes(name)));
  });
}

function findingsOf(build: DocsBuild, { change }: OpenChange, library: Library): Finding[] {
  const changed = change.files.map(({ path }) => path).filter((path) => change.head.has(path));
  const fallback = changed.find(isMarkdown) ?? changed[0] ?? (build.folder || '.');

  function report(severity: Finding['severity'], message: string, evidence: string): Finding[] {
    const path = changed.find((each) => evidence.includes(nameOf(each))) ?? fallback;
    const faults = faultOf(library, { name: 'build', severity }, { path, line: 1, message });
    return faults.map(({ subject, edits, ...finding }) => finding);
  }

  const warnings = build.newWarnings.flatMap((line) =>
    report('warning', `The build has a new warning: ${truncate(line, 300)}`, line),
  );
  if (build.exitCode === 0) return warnings;
  return [...report('error', `\`${build.command}\` ${build.ending}.`, build.output), ...warnings];
}
