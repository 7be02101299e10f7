import { suspectsBetween } from '../../git/bisect.js';
import { diffEntries, diffHunks } from '../../git/diff.js';
import type { Git } from '../../git/git.js';
import { hunkLines } from '../../git/hunks.js';
import { isAncestor, recordedParents } from '../../git/refs.js';
import type { Observation, Search } from './bisect.js';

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

/** Package names are spelled with either separator, and in any case, where they are imported. */
function words(text: string): string {
  return ` ${text.toLowerCase().replace(/[^a-z\d]+/g, ' ')} `;
}

const missingPackage =
  /cannot find (module|package)|no module named|ImportError|cannot load such file|failed to resolve import/i;

/** Whether a commit that fails with dependencies other than its own is still to blame. */
export function isToBlame({ accused, parent, reference, edited, added }: Accusation): boolean {
  const passedWith = new Set(parent?.mismatches.map(({ wanted }) => wanted));
  const bringsMismatch = accused.mismatches.some(({ wanted }) => !passedWith.has(wanted));
  const hasOtherCause = bringsMismatch || missingPackage.test(accused.output);
  // One message can stand for two causes, so a new use of the package outweighs it.
  if (namesMismatch(accused, added)) return false;
  const own = complaintsIn(accused.output);
  if (own.length === 0) {
    return !hasOtherCause && !namesMismatch(accused, [accused.output, ...edited]);
  }
  const known = new Set(complaintsIn(reference?.output));
  const failsAlike = own.every((line) => known.has(line));
  return failsAlike && (!hasOtherCause || reference?.mismatches.length === 0);
}

function namesMismatch({ mismatches }: Observation, texts: readonly string[]): boolean {
  const names = mismatches.flatMap(({ name }) => (name ? words(name) : []));
  return texts.map(words).some((text) => names.some((name) => text.includes(name)));
}

/**
 * All that may be the first bad commit, if the first one that fails had other dependencies than it
 * asks for and cannot be blamed.
 */
export async function widerSuspects(
  git: Git,
  accused: Observation,
  seen: Search['seen'],
  bad: string,
): Promise<string[] | undefined> {
  const commit = accused.commit.id;
  // That the bad end has the fault is the user's own word.
  if (accused.mismatches.length === 0 || commit === bad) return undefined;

  let sure = bad;
  for (const [id, { verdict, mismatches }] of seen) {
    if (verdict !== 'bad' || mismatches.length > 0) continue;
    if (await isAncestor(git, id, sure)) sure = id;
  }
  const parents = await recordedParents(git, commit);
  const parent = parents.map((id) => seen.get(id)).find(Boolean);
  const edits = await editsOf(git, parents[0] ?? git.emptyTree, commit);
  if (isToBlame({ accused, parent, reference: seen.get(sure), ...edits })) return undefined;

  const good = [...seen.keys()].filter((id) => seen.get(id)?.verdict === 'good');
  return suspectsBetween(git, good, sure);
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
