import { constants, existsSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { bisect, type Search, type Trial, type Verdict } from '../../assist/bisect.js';
import { breaksOf } from '../../assist/commit/message.js';
import { findRevision } from '../../change/revisions.js';
import { InputError } from '../../errors.js';
import type { Git } from '../../git/git.js';
import { readCommits, type Commit } from '../../git/log.js';
import { untrackedPaths } from '../../git/staging.js';
import { withWorkbench, type Run } from '../../patch/workbench.js';
import type { ReportOptions } from '../../report/assemble.js';
import type { Report } from '../../report/schema.js';
import { redact } from '../../secrets/secrets.js';
import { describeEnding, type ProcessOutcome } from '../../system/run-process.js';
import { analyze } from '../analyze.js';
import { withChange } from '../open-change.js';

export interface ShownTrial extends Omit<Trial, 'commit'> {
  commit: Commit;
  /** Where it is checked out. */
  folder: string;
}

export interface BisectRequest extends Omit<Run, 'command'>, Pick<ReportOptions, 'cache'> {
  good: string;
  bad: string;
  /** A command whose exit code is the verdict, or somebody to ask. */
  judge: string | ((trial: ShownTrial) => Promise<Verdict>);
  onVerdict?: (trial: ShownTrial, verdict: Verdict) => void;
}

export interface Culprit extends Commit {
  concepts: string[];
  breaking: string[];
  files: Pick<Report['files'][number], 'path' | 'status' | 'added' | 'deleted'>[];
  /** Where to look: those that the failing output names come first. */
  symbols: Pick<Report['symbols'][number], 'name' | 'path' | 'line' | 'change' | 'snippet'>[];
  /** The end of what the command printed there. */
  output?: string;
}

export interface Bisection extends Pick<Search, 'trials'> {
  good: string;
  bad: string;
  /** `null` when skipped commits hide which of the `suspects` it is. */
  culprit: Culprit | null;
  suspects: Commit[];
}

const untestable = 125;

export async function runBisect(git: Git, request: BisectRequest): Promise<Bisection> {
  const good = (await findRevision(git, request.good, {})).commit;
  const bad = (await findRevision(git, request.bad, {})).commit;
  const { judge, env, timeoutMs, signal } = request;
  const untracked = git.bare ? [] : await untrackedPaths(git);
  const outputs = new Map<string, string>();

  const { suspects: ids, trials } = await withWorkbench(git, (bench) =>
    bisect(git, { good, bad }, async (trial) => {
      signal?.throwIfAborted();
      await bench.show(trial.commit, trial.commit);
      await copyMissing(untracked, git.root, bench.path);
      const shown = { ...trial, commit: await readCommit(git, trial.commit), folder: bench.path };
      if (typeof judge !== 'string') return judge(shown);

      const outcome = await bench.run({ command: judge, env, timeoutMs, signal });
      signal?.throwIfAborted();
      outputs.set(trial.commit, tailOf(outcome));
      const verdict = verdictOf(outcome, trial);
      request.onVerdict?.(shown, verdict);
      return verdict;
    }),
  );

  const suspects: Commit[] = [];
  for (const id of ids) suspects.push(await readCommit(git, id));
  const [only] = suspects.length === 1 ? suspects : [];
  const culprit = only ? await explain(git, only, outputs.get(only.id), request) : null;
  return { good, bad, culprit, suspects, trials };
}

async function readCommit(git: Git, id: string): Promise<Commit> {
  const [commit] = await readCommits(git, { head: id, most: 1 });
  if (!commit) throw new Error(`${id} could not be read.`);
  return commit;
}

/** The test is often a new script that no commit holds. */
async function copyMissing(paths: readonly string[], from: string, to: string): Promise<void> {
  // A nested repository is listed as a folder.
  for (const path of paths.filter((each) => !/\/$|(^|\/)node_modules\//.test(each))) {
    if (existsSync(join(to, path))) continue;
    const options = { verbatimSymlinks: true, mode: constants.COPYFILE_FICLONE };
    // At this commit a file may stand where its folder does now.
    await cp(join(from, path), join(to, path), options).catch(() => undefined);
  }
}

function tailOf({ output }: ProcessOutcome): string {
  return redact(output).trimEnd().split('\n').slice(-15).join('\n');
}

/** As `git bisect run` reads an exit code, except that a time-out is bad: a hang is a regression. */
function verdictOf(outcome: ProcessOutcome, { commit, role }: Trial): Verdict {
  const { code, ending } = outcome;
  if (code === 0) return 'good';
  if (code === untestable) return 'skip';
  const isOrdinary = ending === 'timed-out' || (code !== undefined && code < 128);
  if (isOrdinary && role !== 'good') return 'bad';

  const id = commit.slice(0, 7);
  const problem = isOrdinary
    ? `The good end, ${id}, fails too: the command ${describeEnding(outcome)}. Give an older --good, or check that the command can run there.`
    : `At ${id} the command ${describeEnding(outcome)}, which stops the search. To count a crash as bad, add \`|| exit 1\`.`;
  throw new InputError(`${problem}\n${tailOf(outcome)}`.trimEnd());
}

function explain(
  git: Git,
  commit: Commit,
  output = '',
  { cache }: BisectRequest,
): Promise<Culprit> {
  return withChange({ repo: git.root, target: commit.id }, async (opened) => {
    const report = await analyze(opened, { cache });
    const named = new Set(output.match(/\w+/g));
    function suspicion({ name, added, deleted, change }: Report['symbols'][number]): number {
      const isNamed = named.has(name.replace(/.*\./, ''));
      return Number(isNamed) * 1e6 + Number(change !== 'added') * 1e3 + added + deleted;
    }
    return {
      ...commit,
      concepts: report.concepts.map(({ name }) => name),
      breaking: breaksOf(report),
      files: report.files.map(({ path, status, added, deleted }) => ({
        path,
        status,
        added,
        deleted,
      })),
      symbols: report.symbols
        .toSorted((a, b) => suspicion(b) - suspicion(a))
        .slice(0, 5)
        .map(({ name, path, line, change, snippet }) => ({ name, path, line, change, snippet })),
      output: output || undefined,
    };
  });
}
