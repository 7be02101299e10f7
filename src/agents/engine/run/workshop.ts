import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { memoize } from '../../../collections.js';
import type { Git } from '../../../git/git.js';
import { Quarantine } from '../../../git/quarantine.js';
import { readSnapshot, type Snapshot } from '../../../git/snapshot.js';
import { copyFolder } from '../../../git-tools/patch/lending/copy-folder.js';
import { endDaemonsIn, isRunning } from '../../../system/process-tree.js';
import { createScratch, removeScratch } from '../../../system/scratch.js';
import { withVisibility, type Sandbox } from '../sandbox/sandbox.js';

const sweepMs = 1000;
const workshops = new WeakMap<Git, Promise<Workshop>>();

/** The scratch space that all units of one repository share. It goes when the repository is closed. */
export class Workshop {
  /** A spare copy of one of the user's folders. It is made once, as it may be very large. */
  readonly spareOf = memoize(async (folder: string) => {
    const spare = join(this.newFolder(), 'spare');
    await copyFolder(folder, spare);
    return spare;
  });

  #folders = 0;
  readonly #discarded: string[] = [];
  #sweep: NodeJS.Timeout | undefined;
  #sweeping: Promise<unknown> = Promise.resolve();
  #latest: { id: string; snapshot: Promise<Snapshot> } | undefined;

  private constructor(
    readonly folder: string,
    readonly quarantine: Quarantine,
  ) {}

  static of(git: Git): Promise<Workshop> {
    const workshop = workshops.get(git) ?? Workshop.#open(git);
    workshops.set(git, workshop);
    return workshop;
  }

  static async #open(git: Git): Promise<Workshop> {
    const key = createHash('sha256').update(`${hostname()}\0${git.commonDir}`).digest('hex');
    const prefix = `sounding-mesh-${key.slice(0, 10)}-`;
    await removeAbandoned(prefix);
    const folder = await createScratch(`${prefix}${process.pid}-`);
    git.onClose(() => removeScratch(folder));
    const workshop = new Workshop(folder, await Quarantine.open(git, join(folder, 'git')));
    git.onClose(async () => {
      workshops.delete(git);
      clearTimeout(workshop.#sweep);
      await workshop.#sweeping;
    });
    return workshop;
  }

  /** Units mostly share one base, so the last listing is kept. */
  snapshot(id: string): Promise<Snapshot> {
    if (this.#latest?.id !== id) {
      this.#latest = { id, snapshot: readSnapshot(this.quarantine.git, id) };
    }
    return this.#latest.snapshot;
  }

  newFolder(): string {
    const folder = join(this.folder, String(++this.#folders));
    mkdirSync(folder);
    return folder;
  }

  /** Removes the folder shortly, with others, so that no unit waits for the disk. */
  discard(folder: string): void {
    if (this.#discarded.push(folder) > 1) return;
    this.#sweep = setTimeout(() => {
      // Whatever resists now is tried again, and reported, at the close.
      const removal = removeScratch(...this.#discarded.splice(0));
      this.#sweeping = Promise.allSettled([this.#sweeping, removal]);
    }, sweepMs);
  }

  /** Shows the repository's objects, and hides its settings, the user's files and other units. */
  confine(sandbox: Sandbox): Sandbox {
    const { root, gitDir, commonDir } = this.quarantine.source;
    return withVisibility(sandbox, {
      readable: this.quarantine.objectFolders(),
      hidden: [root, gitDir, commonDir, this.folder],
    });
  }
}

/** What runs that were killed left behind. */
async function removeAbandoned(prefix: string): Promise<void> {
  for (const name of await readdir(tmpdir())) {
    if (!name.startsWith(prefix) || isRunning(Number.parseInt(name.slice(prefix.length)))) continue;
    const folder = join(tmpdir(), name);
    endDaemonsIn(folder);
    // Another user's leftovers are not ours to fail on.
    await removeScratch(folder).catch(() => undefined);
  }
}
