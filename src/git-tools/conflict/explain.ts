import type { FileKind } from '../../change/change.js';
import { sum, unique } from '../../collections.js';
import { markerSize, mergeContents, type Operation, type Unmerged } from '../../git/conflicts.js';
import type { Git } from '../../git/git.js';
import { readCommits, type Commit } from '../../git/log.js';
import { recordedParents } from '../../git/refs.js';
import { limits } from '../../limits.js';
import { findEdits } from '../../text/line-edits.js';
import { maskedLines } from './masking.js';
import { redact } from '../../secrets/secrets.js';
import { withScratch } from '../../system/scratch.js';
import { adviseOn, type Action, type Advice } from './advice.js';
import { removedElsewhere, type RemovedElsewhere, type SideName } from './removed-elsewhere.js';
import { findStaleUses } from './stale-uses.js';
import { joinPieces, parseConflicts, splitLines, type Piece, type Region } from './regions.js';

export interface Side {
  change: 'added' | 'modified' | 'deleted' | 'absent';
  added?: number;
  deleted?: number;
  /** Those that edit the file, newest first. */
  commits: Pick<Commit, 'id' | 'author' | 'date' | 'subject'>[];
}

export interface Conflict {
  path: string;
  ours: Side;
  theirs: Side;
  /** `line` is in our version. */
  regions: (Record<keyof Region, string> & {
    line: number;
    action: Action;
    reason: string;
    resolution?: string;
  })[];
  recommendation: Action;
  reason: string;
  mechanical: boolean;
}

export interface Explained {
  conflict: Conflict;
  /** The merge as git made it and, if it is mechanical, its resolution. Both are latin1. */
  pieces?: Piece[];
  resolved?: string;
}

type Contents = Record<keyof Region, Buffer>;
type Verdict = Omit<Conflict, 'path' | SideName> & Pick<Explained, 'resolved'>;

const mostCommits = 20;
const mostStaleUses = 3;

export function explainConflicts(
  git: Git,
  files: readonly Unmerged[],
  operation: Operation | undefined,
  kindOf: (path: string) => FileKind,
): Promise<Explained[]> {
  return withScratch('sounding-merge-', async (folder) => {
    const explained: Explained[] = [];
    const elsewhere = removedElsewhere(git, operation);
    for (const file of files) {
      const { path } = file;
      const contents = await readContents(git, file);
      const commits = await commitsOf(git, operation, path);
      const ours = { ...sideOf(file, 'ours', contents), commits: commits.ours };
      const theirs = { ...sideOf(file, 'theirs', contents), commits: commits.theirs };
      const whole = wholeFileAdvice(file, kindOf(path));
      const merged = !whole && contents ? await mergeContents(git, contents, folder) : undefined;
      const pieces = merged === undefined ? undefined : parseConflicts(merged, markerSize);
      const { action, reason } = whole ?? unreadable;
      const { resolved, ...verdict }: Verdict =
        contents && pieces
          ? await judge(file, pieces, contents, elsewhere)
          : { regions: [], recommendation: action, reason, mechanical: false };
      explained.push({ conflict: { path, ours, theirs, ...verdict }, pieces, resolved });
    }
    return explained;
  });
}

const unreadable: Advice = {
  action: 'choose',
  reason:
    'it is binary or too large to merge by lines; take one side with `git checkout --ours` or `--theirs`',
};

async function readContents(git: Git, file: Unmerged): Promise<Contents | undefined> {
  const [base, ours, theirs] = await Promise.all(
    [file.base, file.ours, file.theirs].map(async (stage) => {
      const bytes = stage ? await git.object(stage.id) : Buffer.alloc(0);
      return bytes && bytes.length <= limits.fileBytes && !bytes.includes(0) ? bytes : undefined;
    }),
  );
  return base && ours && theirs && { base, ours, theirs };
}

function sideOf(file: Unmerged, side: SideName, contents?: Contents): Omit<Side, 'commits'> {
  if (!file[side]) return { change: file.base ? 'deleted' : 'absent' };
  const change = file.base ? 'modified' : 'added';
  if (!contents) return { change };
  const before = splitLines(contents.base.toString('latin1'));
  const after = splitLines(contents[side].toString('latin1'));
  const edits = findEdits(before, after);
  if (!edits) return { change };
  const added = sum(edits.map(({ lines }) => lines.length));
  return { change, added, deleted: before.length + added - after.length };
}

async function commitsOf(
  git: Git,
  operation: Operation | undefined,
  path: string,
): Promise<Record<SideName, Side['commits']>> {
  if (!operation) return { ours: [], theirs: [] };
  const { kind, ours, theirs } = operation;
  async function read(range: Parameters<typeof readCommits>[1]): Promise<Side['commits']> {
    const commits = await readCommits(git, range);
    return commits.map(({ id, author, date, subject }) => ({ id, author, date, subject }));
  }
  const isPicked = kind === 'rebase' || kind === 'cherry-pick';
  const since = isPicked ? (await recordedParents(git, theirs))[0] : theirs;
  const edits = { path, most: mostCommits };
  const brought = kind === 'merge' ? { ...edits, exclude: ours } : { most: 1 };
  return {
    ours: await read({ ...edits, head: ours, exclude: since }),
    theirs: await read({ ...brought, head: theirs }),
  };
}

function wholeFileAdvice({ base, ours, theirs }: Unmerged, kind: FileKind): Advice | undefined {
  if (!ours && !theirs) {
    return {
      action: 'choose',
      reason: 'both sides moved or deleted it; `git rm` it, and keep one of its new names',
    };
  }
  if (!ours || !theirs) {
    const [keeper, other] = ours ? ['ours', 'theirs'] : ['theirs', 'ours'];
    const reason = base
      ? `${other} deletes the file and ${keeper} changes it; \`git add\` keeps it, \`git rm\` drops the change`
      : `only ${keeper} has this path, after a rename or a clash with a folder; \`git add\` keeps it`;
    return { action: 'choose', reason };
  }
  if ([ours, theirs].some(({ mode }) => !mode.startsWith('100'))) {
    return {
      action: 'choose',
      reason: 'it is a link or a submodule, which can point at only one thing',
    };
  }
  if (kind !== 'lock' && kind !== 'generated') return undefined;
  return {
    action: 'regenerate',
    reason:
      'a tool writes this file; resolve its sources, take either side, and run the tool again',
  };
}

async function judge(
  file: Unmerged,
  pieces: readonly Piece[],
  contents: Contents,
  elsewhere: RemovedElsewhere,
): Promise<Verdict> {
  const show = await maskedLines(file.path, Object.values(contents));
  const conflicts = pieces.filter((piece) => typeof piece !== 'string');
  const advice = new Map(
    conflicts.map((region) => [region, adviseOn(region, file.path, !file.base)]),
  );
  const isOffered = [...advice.values()].some(({ lines }) => lines);
  const stale = isOffered ? await findStaleUses(file.path, contents, elsewhere) : [];
  for (const [region, { lines }] of advice) {
    const use = stale.find(({ text }) => lines?.includes(text));
    if (use) advice.set(region, { action: 'rewrite', reason: redact(use.reason) });
  }

  const regions: Conflict['regions'] = [];
  let line = 1;
  for (const piece of pieces) {
    const given = typeof piece !== 'string' && advice.get(piece);
    if (given) {
      const { action, reason, lines } = given;
      const sides = { base: show(piece.base), ours: show(piece.ours), theirs: show(piece.theirs) };
      regions.push({ line, ...sides, action, reason, resolution: lines && show(lines) });
    }
    line += typeof piece === 'string' ? 1 : piece.ours.length;
  }

  const open = regions.filter(({ resolution }) => resolution === undefined);
  const staleAdvice = unique(stale.map(({ reason }) => reason))
    .slice(0, mostStaleUses)
    .map((reason): Advice => ({ action: 'rewrite', reason: redact(reason) }));
  const obstacles = [...open, ...staleAdvice];
  const deciding = obstacles.length > 0 ? obstacles : regions;
  const actions = unique(deciding.map(({ action }) => action));
  const mixed = obstacles.length > 0 ? 'rewrite' : 'merge both';
  const mechanical = regions.length > 0 && obstacles.length === 0;
  const verdict: Verdict = {
    regions,
    recommendation: actions.length > 1 ? mixed : (actions[0] ?? 'choose'),
    reason:
      unique(deciding.map(({ reason }) => reason)).join('; ') ||
      'look for markers in the file, as git may have lined the edits up another way; if it has none, the conflict is about its name, its mode or a merge driver',
    mechanical,
  };
  if (!mechanical) return verdict;

  const text = joinPieces(pieces, (region) => advice.get(region)?.lines ?? []);
  // Git ends a conflict's last line even where the file does not.
  const isOpenEnded = [contents.ours, contents.theirs].every((bytes) => bytes.at(-1) !== 0x0a);
  return { ...verdict, resolved: isOpenEnded ? text.replace(/\r?\n$/, '') : text };
}
