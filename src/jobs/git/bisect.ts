import { weighDoubt, type Observation } from '../../git-tools/bisect/doubt.js';
import {
  bisect,
  type Ends,
  type Search,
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
  differs?: string[];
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

export interface Bisection extends Pick<Search, 'trials'> {
  good: string;
  bad: string;
  /** `null` when skipped commits or borrowed dependencies hide which of the `suspects` it is. */
  culprit: Culprit | null;
  suspects: Commit[];
  /** Present when the first commit that fails asks for other dependencies than it was given. */
  borrowed?: { commit: string; differs: string[] };
}

const untestable = 125;

export async function runBisect(git: Git, request: BisectRequest): Promise<Bisection> {
  const good = (await findRevision(git, request.good, {})).commit;
  const bad = (await findRevision(git, request.bad, {})).commit;
  const { search, seen } = await searchInCopy(git, { good, bad }, request);
  const { trials } = search;

  const [only] = search.suspects.length === 1 ? search.suspects : [];
  const doubt = only ? await weighDoubt(git, only, { ...search, seen, bad }) : undefined;
  const suspects: Commit[] = [];
  for (const id of doubt?.suspects ?? search.suspects) suspects.push(await readCommit(git, id));
  const blamed = doubt?.suspects ? undefined : suspects.find(({ id }) => id === only);
  const output = blamed && tailOf(seen.get(blamed.id)?.output ?? '');
  const culprit = blamed ? await explain(git, blamed, output, request) : null;
  const borrowed = doubt && { commit: doubt.commit, differs: namesOf(doubt.mismatches) };
  return { good, bad, culprit, suspects, trials, borrowed };
}

async function searchInCopy(
  git: Git,
  ends: Ends,
  request: BisectRequest,
): Promise<{ search: Search; seen: Map<string, Observation> }> {
  const { judge, setup, timeoutMs, signal } = request;
  // The test is often a new script that no commit holds. A nested repository is listed as a folder.
  const untracked = (git.bare ? [] : await untrackedPaths(git)).filter(
    (path) => !/\/$|(^|\/)node_modules\//.test(path),
  );
  const seen = new Map<string, Observation>();

  async function test(bench: Workbench, trial: ShownTrial, paths: string[]): Promise<Verdict> {
    const { id } = trial.commit;
    if (setup) {
      const outcome = await bench.run(setup);
      signal?.throwIfAborted();
      if (!outcome.ok && trial.role) throw setupFailure(outcome, id);
      if (!outcome.ok) return 'skip';
    }
    const mismatches = setup || git.bare ? [] : findMismatches(git.root, bench.path, paths);
    seen.set(id, { mismatches, output: '' });
    if (typeof judge !== 'string') return judge({ ...trial, differs: namesOf(mismatches) });

    const outcome = await bench.run(judge, { timeoutMs });
    signal?.throwIfAborted();
    seen.set(id, { mismatches, output: outcome.output });
    return verdictOf(outcome, trial, mismatches);
  }

  function doubts(commit: string): string[] {
    return unique(seen.get(commit)?.mismatches.map(({ path }) => path) ?? []);
  }

  const search = await withWorkbench(git, request, (bench) => {
    async function visit(trial: Trial): Promise<Verdict> {
      signal?.throwIfAborted();
      const paths = await bench.show(trial.commit, trial.commit);
      await bench.bring(untracked);
      const shown = { ...trial, commit: await readCommit(git, trial.commit), folder: bench.path };
      const verdict = await test(bench, shown, paths);
      if (typeof judge === 'string') request.onVerdict?.(shown, verdict);
      return verdict;
    }
    return bisect(git, ends, visit, doubts);
  });
  return { search, seen };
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

function setupFailure(outcome: ProcessOutcome, commit: string): InputError {
  const problem = `At ${commit.slice(0, 7)} the --setup command ${describeEnding(outcome)}. It must work at both ends.`;
  return new InputError(`${problem}\n${tailOf(outcome.output)}`.trimEnd());
}

/** As `git bisect run` reads an exit code, except that a time-out is bad: a hang is a regression. */
function verdictOf(
  outcome: ProcessOutcome,
  { commit, role }: ShownTrial,
  mismatches: readonly Mismatch[],
): Verdict {
  const { code, ending } = outcome;
  if (code === 0) return 'good';
  if (code === untestable) return 'skip';
  const isOrdinary = ending === 'timed-out' || (code !== undefined && code < 128);
  if (isOrdinary && role !== 'good') return 'bad';

  const id = commit.id.slice(0, 7);
  const differs = truncate(namesOf(mismatches).join(', '), 200);
  const remedy = differs
    ? `It ran with your installed dependencies, which differ from its own (${differs}). Install those with --setup CMD, or give another --good.`
    : 'Give an older --good, or check that the command can run there.';
  const problem = isOrdinary
    ? `The good end, ${id}, fails too: the command ${describeEnding(outcome)}. ${remedy}`
    : `At ${id} the command ${describeEnding(outcome)}, which stops the search. To count a crash as bad, add \`|| exit 1\`.`;
  throw new InputError(`${problem}\n${tailOf(outcome.output)}`.trimEnd());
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
