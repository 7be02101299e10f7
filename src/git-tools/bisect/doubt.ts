import { suspectsBetween } from '../../git/bisect.js';
import { diffEntries, diffHunks } from '../../git/diff.js';
import type { Git } from '../../git/git.js';
import { hunkLines } from '../../git/hunks.js';
import { isAncestor, recordedParents } from '../../git/refs.js';
import type { Mismatch } from '../patch/lending/mismatch.js';
import type { Search } from './bisect.js';

/** What was seen at one commit. */
export interface Observation {
  mismatches: readonly Mismatch[];
  /** Empty when somebody gave the verdict. */
  output: string;
}

export interface Doubt {
  commit: string;
  mismatches: readonly Mismatch[];
  /** Present when the commit cannot be blamed: all that may be the first bad one. */
  suspects?: string[];
}

interface Evidence extends Pick<Search, 'trials'> {
  seen: ReadonlyMap<string, Observation>;
  bad: string;
}

interface Accusation {
  accused: Observation;
  /** A parent, which passed. */
  parent?: Observation;
  /** The first later commit that failed with the right dependencies, or else the bad end. */
  reference?: Observation;
  /** The text of the files that the accused commit edits. */
  edited: readonly string[];
  /** The lines that it adds to them. */
  added: readonly string[];
}

const complaint = /error|fail|assert|expect|not ok|panic|exception|cannot|not found/i;

/** The lines that say what went wrong, without the numbers that differ from run to run. */
function complaintsIn(output = ''): string[] {
  const lines = output.split('\n').map((line) => line.replace(/\d+/g, '0').trim());
  const complaints = lines.filter((line) => complaint.test(line));
  // A bare "FAILED" fits any cause.
  return (complaints.length > 0 ? complaints : lines).filter((line) => /\w\W+\w+\W+\w/.test(line));
}

function failsAlike({ accused, reference }: Accusation): boolean {
  const own = complaintsIn(accused.output);
  const known = new Set(complaintsIn(reference?.output));
  return own.length > 0 && own.every((line) => known.has(line));
}

/** Package names are spelled with either separator, and in any case, where they are imported. */
function words(text: string): string {
  return ` ${text.toLowerCase().replace(/[^a-z\d]+/g, ' ')} `;
}

const missingPackage =
  /cannot find (module|package)|no module named|ImportError|cannot load such file|failed to resolve import/i;

/** Whether a commit that fails with dependencies other than its own is still to blame. */
function isToBlame(accusation: Accusation): boolean {
  const { accused, parent, reference, edited, added } = accusation;
  const passedWith = new Set(parent?.mismatches.map(({ wanted }) => wanted));
  const bringsMismatch = accused.mismatches.some(({ wanted }) => !passedWith.has(wanted));
  const hasOtherCause = bringsMismatch || missingPackage.test(accused.output);
  // One message can stand for two causes, so a new use of the package outweighs it.
  if (namesMismatch(accused, added)) return false;
  if (failsAlike(accusation)) return !hasOtherCause || reference?.mismatches.length === 0;
  const failsOtherwise = complaintsIn(accused.output).length > 0;
  return !hasOtherCause && !failsOtherwise && !namesMismatch(accused, [accused.output, ...edited]);
}

function namesMismatch({ mismatches }: Observation, texts: readonly string[]): boolean {
  const names = mismatches.flatMap(({ name }) => (name ? words(name) : []));
  return texts.map(words).some((text) => names.some((name) => text.includes(name)));
}

/** `undefined` when the first commit that fails had the dependencies that it asks for. */
export async function weighDoubt(
  git: Git,
  commit: string,
  { trials, seen, bad }: Evidence,
): Promise<Doubt | undefined> {
  const accused = seen.get(commit);
  if (!accused?.mismatches.length) return undefined;
  const doubt = { commit, mismatches: accused.mismatches };

  let sure = bad;
  for (const trial of trials) {
    if (trial.verdict !== 'bad' || seen.get(trial.commit)?.mismatches.length) continue;
    if (await isAncestor(git, trial.commit, sure)) sure = trial.commit;
  }
  const reference = seen.get(sure);
  const parents = await recordedParents(git, commit);
  const parent = parents.map((id) => seen.get(id)).find(Boolean);
  const edits = await editsOf(git, parents[0] ?? git.emptyTree, commit);
  // That the bad end has the fault is the user's own word.
  if (commit === bad || isToBlame({ accused, parent, reference, ...edits })) return doubt;

  const good = trials.filter(({ verdict }) => verdict === 'good').map((trial) => trial.commit);
  return { ...doubt, suspects: await suspectsBetween(git, good, sure) };
}

async function editsOf(
  git: Git,
  parent: string,
  commit: string,
): Promise<Pick<Accusation, 'edited' | 'added'>> {
  const edited: string[] = [];
  for (const { id, binary } of await diffEntries(git, parent, commit)) {
    if (id && !binary) edited.push((await git.object(id))?.toString() ?? '');
  }
  const hunks = [...(await diffHunks(git, parent, commit)).values()].flat();
  return { edited, added: hunkLines(hunks, 'added').map(({ text }) => text) };
}
