import { widerSuspects } from '../../git-tools/bisect/doubt.js';
import {
  bisect,
  type Observation,
  type Trial,
  type Verdict,
} from '../../git-tools/bisect/bisect.js';
import { breaksOf } from '../../git-tools/commit/message.js';
import { findRevision } from '../../change/revisions.js';
import { unique } from '../../collections.js';
import { InputError } from '../../errors.js';
import type { Git } from '../../git/git.js';
import { readCommits, type Commit } from '../../git/log.js';
import { untrackedPaths } from '../../git/staging.js';
import { findMismatches, type Mismatch } from '../../git-tools/patch/lending/mismatch.js';
import { withWorkbench, type Run, type Workbench } from '../../git-tools/patch/workbench.js';
import type { ReportOptions } from '../../report/assemble.js';
import type { Report } from '../../report/schema.js';
import { redact } from '../../secrets/secrets.js';
import { describeEnding, type ProcessOutcome } from '../../system/run-process.js';
import { truncate } from '../../text/phrases.js';
import { analyze } from '../analyze/analyze.js';
import { withChange } from '../change/open-change.js';

export interface ShownTrial extends Omit<Trial, 'commit'> {
  commit: Commit;
  /** Where it is checked out. */
  folder: string;
  /** The dependencies that it asks for and was not given. */
  differs: string[];
}

export interface BisectRequest extends Omit<Run, 'command'>, Pick<ReportOptions, 'cache'> {
  good: string;
  bad: string;
  /** A command whose exit code is the verdict, or somebody to ask. */
  judge: string | ((trial: ShownTrial) => Promise<Verdict>);
  /** Installs each commit's own dependencies. */
  setup?: string;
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

export interface Bisection {
  good: string;
  bad: string;
  /** `null` when skipped commits or borrowed dependencies hide which of the `suspects` it is. */
  culprit: Culprit | null;
  suspects: Commit[];
  trials: { commit: string; verdict: Verdict }[];
  /** Present when the first commit that fails asks for other dependencies than it was given. */
  borrowed?: { commit: string; differs: string[] };
}

const untestable = 125;

export async function runBisect(git: Git, request: BisectRequest): Promise<Bisection> {
  const good = (await findRevision(git, request.good, {})).commit;
  const bad = (await findRevision(git, request.bad, {})).commit;
  // The test is often a new script that no commit holds. A nested repository is listed as a folder.
  const untracked = (git.bare ? [] : await untrackedPaths(git)).filter(
    (path) => !/\/$|(^|\/)node_modules\//.test(path),
  );
  const { seen, suspects: found } = await withWorkbench(git, request, (bench) =>
    bisect(git, { good, bad }, async (trial) => {
      request.signal?.throwIfAborted();
      const paths = await bench.show(trial.commit, trial.commit);
      await bench.bring(untracked);
      const isLent = !request.setup && !git.bare;
      const mismatches = isLent ? findMismatches(git.root, bench.path, paths) : [];
      const commit = await readCommit(git, trial.commit);
      const shown = { ...trial, commit, folder: bench.path, differs: namesOf(mismatches) };
      const { verdict, output = '' } = await test(bench, shown, request);
      if (typeof request.judge === 'string') request.onVerdict?.(shown, verdict);
      return { commit, verdict, mismatches, output };
    }),
  );

  const [accused] = found.length === 1 ? found.map((id) => seen.get(id)) : [];
  const wider = accused && (await widerSuspects(git, accused, seen, bad));
  const suspects: Commit[] = [];
  for (const id of wider ?? found) suspects.push(await readCommit(git, id));
  const culprit = accused && !wider ? await explain(git, accused, request) : null;
  const trials = [...seen].map(([commit, { verdict }]) => ({ commit, verdict }));
  const borrowed = accused?.mismatches.length
    ? { commit: accused.commit.id, differs: namesOf(accused.mismatches) }
    : undefined;
  return { good, bad, culprit, suspects, trials, borrowed };
}

async function test(
  bench: Workbench,
  trial: ShownTrial,
  { judge, setup, timeoutMs, signal }: BisectRequest,
): Promise<{ verdict: Verdict; output?: string }> {
  if (setup) {
    const outcome = await bench.run(setup);
    signal?.throwIfAborted();
    if (!outcome.ok && trial.role) {
      const problem = `At ${trial.commit.id.slice(0, 7)} the --setup command ${describeEnding(outcome)}. It must work at both ends.`;
      throw failure(problem, outcome);
    }
    if (!outcome.ok) return { verdict: 'skip' };
  }
  if (typeof judge !== 'string') return { verdict: await judge(trial) };
  const outcome = await bench.run(judge, { timeoutMs });
  signal?.throwIfAborted();
  return { verdict: verdictOf(outcome, trial), output: outcome.output };
}

/** Each package that differs, or the lock files when no manifest does. */
function namesOf(mismatches: readonly Mismatch[]): string[] {
  const names = mismatches.flatMap(({ name }) => name ?? []);
  return unique(names.length > 0 ? names : mismatches.map(({ path }) => path));
}

async function readCommit(git: Git, id: string): Promise<Commit> {
  const [commit] = await readCommits(git, { head: id, most: 1 });
  if (!commit) throw new Error(`${id} could not be read.`);
  return commit;
}

function tailOf(output: string): string {
  return redact(output).trimEnd().split('\n').slice(-15).join('\n');
}

function failure(problem: string, { output }: ProcessOutcome): InputError {
  return new InputError(`${problem}\n${tailOf(output)}`.trimEnd());
}

/** As `git bisect run` reads an exit code, except that a time-out is bad: a hang is a regression. */
function verdictOf(outcome: ProcessOutcome, { commit, role, differs }: ShownTrial): Verdict {
  const { code, ending } = outcome;
  if (code === 0) return 'good';
  if (code === untestable) return 'skip';
  const isOrdinary = ending === 'timed-out' || (code !== undefined && code < 128);
  if (isOrdinary && role !== 'good') return 'bad';

  const id = commit.id.slice(0, 7);
  const names = truncate(differs.join(', '), 200);
  const remedy = names
    ? `It ran with your installed dependencies, which differ from its own (${names}). Install those with --setup CMD, or give another --good.`
    : 'Give an older --good, or check that the command can run there.';
  const problem = isOrdinary
    ? `The good end, ${id}, fails too: the command ${describeEnding(outcome)}. ${remedy}`
    : `At ${id} the command ${describeEnding(outcome)}, which stops the search. To count a crash as bad, add \`|| exit 1\`.`;
  throw failure(problem, outcome);
}

function explain(git: Git, blamed: Observation, { cache }: BisectRequest): Promise<Culprit> {
  const { commit } = blamed;
  const output = tailOf(blamed.output);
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
