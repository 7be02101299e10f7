import { compareText, tally } from '../../collections.js';
import { InputError } from '../../errors.js';
import type { Git } from '../../git/git.js';
import { filesOfCommits } from '../../git/history.js';
import { shallowBoundary } from '../../git/remote.js';
import { readSnapshot, type Snapshot } from '../../git/snapshot.js';
import {
  readAncestry,
  traceFile,
  traceFolder,
  traceLines,
  traceWord,
  type Touch,
} from '../../git/trace.js';
import { redact } from '../../secrets/secrets.js';
import { isWithin } from '../../text/paths.js';
import { truncate } from '../../text/phrases.js';
import { nearest } from '../../text/suggest.js';
import { parseConventional } from '../commit/conventional.js';
import type { Place } from './locate.js';

export interface Event extends Omit<Touch, 'parents' | 'body'> {
  /** The first paragraph of the commit's body. */
  why?: string;
  pull?: number;
  isRevert: boolean;
  /** Commit ids, where the revert's message names one. */
  reverts?: string;
  revertedBy?: string;
  /** The origin, a rename, a revert, a break, the latest, or one of the largest. */
  key: boolean;
}

interface Subject {
  /** `text` is a name that is not declared now, and was searched for in every diff. */
  kind: 'file' | 'folder' | 'symbol' | 'text';
  name: string;
  place?: Place;
  /** Other declarations of the name. */
  elsewhere?: Place[];
}

export interface Timeline extends Subject {
  /** The clone is shallow and its history ends at `origin`, which may not be the true one. */
  cutShort: boolean;
  origin: Event;
  /** Oldest first. */
  events: Event[];
  authors: { name: string; commits: number }[];
  /** Files that still exist and were edited in the same commits, at least twice. */
  companions: { path: string; commits: number }[];
}

const most = { largest: 6, ancestry: 100_000, companions: 5, filesOfCommit: 30 };

/** `asked` is a path, a symbol, or `path:symbol`. `resolve` turns a path as typed into one from the root. */
export async function readTimeline(
  git: Git,
  head: string,
  asked: string,
  resolve: (path: string) => string = (path) => path,
): Promise<Timeline> {
  const snapshot = await readSnapshot(git, head);
  const { touches, ...subject } = await trace(git, snapshot, asked, resolve);
  const oldestFirst = touches.toReversed();
  const events = markKeys(toEvents(oldestFirst, await pullsOf(git, head)));
  const [origin] = events;
  if (!origin) {
    const similar = nearest(asked, [...snapshot.files.keys()]);
    const fix = similar
      ? `Did you mean "${similar}"?`
      : 'Check the spelling, and that it is committed.';
    throw new InputError(`No commit has a file or symbol named "${truncate(asked, 200)}". ${fix}`);
  }
  const names = events.map(({ author }) => author);
  const authors = tally(names).map(([name, commits]) => ({ name, commits }));
  const cutShort = (await shallowBoundary(git)).includes(origin.id);
  const companions = await companionsOf(git, touches, snapshot);
  return { ...subject, cutShort, origin, events, authors, companions };
}

async function trace(
  git: Git,
  snapshot: Snapshot,
  asked: string,
  resolve: (path: string) => string,
): Promise<Subject & { touches: Touch[] }> {
  if (asked.trim() === '' || /[\0\n]/.test(asked))
    throw new InputError('Give a path or a symbol, on one line.');
  const { id } = snapshot;
  const candidates = [resolve(asked), asked].filter(
    (path) => /^(?!\/|\.\.(\/|$))./.test(path) && !path.includes('/../'),
  );
  for (const name of candidates) {
    if (snapshot.has(name)) return { kind: 'file', name, touches: await traceFile(git, id, name) };
    if ([...snapshot.files.keys()].some((path) => isWithin(path, name))) {
      return { kind: 'folder', name, touches: await traceFolder(git, id, name) };
    }
  }

  const [, file, symbol = asked] = /^(.+?)::?([\p{L}\d_$.#]+)$/u.exec(asked) ?? [];
  const within = file && [resolve(file), file].find((path) => snapshot.has(path));
  const name = within ? symbol : asked.replaceAll('::', '.').replace(/\(\)$/, '');
  if (/^[\p{L}\d_$.#]+$/u.test(name)) {
    const { findDeclarations } = await import('./locate.js');
    const [place, ...elsewhere] = await findDeclarations(git, snapshot, name, within);
    if (place) {
      return {
        kind: 'symbol',
        name: place.name,
        place,
        elsewhere,
        touches: await traceLines(git, id, place),
      };
    }
    if (within)
      throw new InputError(
        `${within} declares no "${name}". Give the name alone to search every commit.`,
      );
  }
  // A file that has been deleted, and last of all a name that is gone or in another language.
  for (const path of new Set(candidates)) {
    const touches = await traceFile(git, id, path);
    if (touches.length > 0) return { kind: 'file', name: path, touches };
  }
  return {
    kind: 'text',
    name: asked,
    touches: asked.includes('/') ? [] : await traceWord(git, id, name),
  };
}

/** The pull request that brought each commit, where a merge commit did. */
async function pullsOf(git: Git, head: string): Promise<Map<string, number>> {
  const commits = await readAncestry(git, head, most.ancestry);
  const trunk: string[] = [];
  for (let id: string | undefined = head; id; id = commits.get(id)?.parents[0]) trunk.push(id);

  const seen = new Set(trunk);
  const pulls = new Map<string, number>();
  for (const merge of trunk.reverse()) {
    const { parents = [], subject = '' } = commits.get(merge) ?? {};
    const pull = pullIn(subject);
    const waiting = parents.slice(1);
    for (let id = waiting.pop(); id; id = waiting.pop()) {
      if (seen.has(id)) continue;
      seen.add(id);
      if (pull) pulls.set(id, pull);
      waiting.push(...(commits.get(id)?.parents ?? []));
    }
  }
  return pulls;
}

function pullIn(subject: string): number | undefined {
  const match = /^Merge pull request #(\d+)|\(#(\d+)\)$/.exec(subject);
  return match ? Number(match[1] ?? match[2]) : undefined;
}

function toEvents(touches: readonly Touch[], pulls: ReadonlyMap<string, number>): Event[] {
  const events = touches.map(({ parents, body, ...touch }): Event => {
    const named = /This reverts commit ([0-9a-f]{7,64})/.exec(body)?.[1];
    const isAnnounced = /^revert\b/i.test(touch.subject);
    // A squashed commit also quotes reverts that its own branch made and outgrew.
    const isOfThis = named && touches.some(({ id }) => id.startsWith(named));
    const reverts = isAnnounced || isOfThis ? named : undefined;
    const why = body
      .split(/\r?\n\s*\n/)
      .find((paragraph) => /^(?!This reverts|[\w-]+-by:|[*#<-])\S/i.test(paragraph));
    return {
      ...touch,
      subject: redact(touch.subject),
      why: why && truncate(redact(why).replace(/\s+/g, ' '), 200),
      pull: pullIn(touch.subject) ?? pulls.get(touch.id),
      isRevert: isAnnounced || reverts !== undefined,
      reverts,
      key: parseConventional(touch.subject, body)?.breaking ?? false,
    };
  });
  for (const { id, reverts } of events) {
    const reverted = reverts && events.find((event) => event.id.startsWith(reverts));
    if (reverted) reverted.revertedBy = id;
  }
  return events;
}

function markKeys(events: Event[]): Event[] {
  const bySize = events.slice(1).sort((a, b) => b.added + b.deleted - a.added - a.deleted);
  const chosen = new Set([events[0], events.at(-1), ...bySize.slice(0, most.largest)]);
  for (const event of events) {
    const isTurn = event.isRevert || event.revertedBy !== undefined || event.status !== 'modified';
    event.key ||= isTurn || chosen.has(event);
  }
  return events;
}

async function companionsOf(
  git: Git,
  touches: readonly Touch[],
  snapshot: Snapshot,
): Promise<Timeline['companions']> {
  const files = await filesOfCommits(
    git,
    touches.map(({ id, parents }) => ({ id, parent: parents[0] })),
  );
  const own = [...new Set(touches.flatMap(({ path, oldPath }) => [path, oldPath ?? path]))];
  // A sweep over many files says nothing of which belong together.
  const paths = [...files.values()]
    .filter((entries) => entries.length <= most.filesOfCommit)
    .flatMap((entries) => entries.map(({ path }) => path))
    .filter((path) => snapshot.has(path) && !own.some((mine) => isWithin(path, mine)));
  return tally(paths)
    .map(([path, commits]) => ({ path, commits }))
    .filter(({ commits }) => commits >= 2)
    .sort((a, b) => b.commits - a.commits || compareText(a.path, b.path))
    .slice(0, most.companions);
}
