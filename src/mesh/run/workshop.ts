import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Git } from '../../git/git.js';
import { Quarantine } from '../../git/quarantine.js';
import { readSnapshot, type Snapshot } from '../../git/snapshot.js';
import { isRunning } from '../../system/process-tree.js';
import { createScratch, removeScratch } from '../../system/scratch.js';
import { withVisibility, type Sandbox } from '../sandbox/sandbox.js';

const workshops = new WeakMap<Git, Promise<Workshop>>();

/** The scratch space that all units of one repository share. It goes when the repository is closed. */
export class Workshop {
  #folders = 0;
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
    git.onClose(() => {
      workshops.delete(git);
      return removeScratch(folder);
    });
    return new Workshop(folder, await Quarantine.open(git, join(folder, 'git')));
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
    // Another user's leftovers are not ours to fail on.
    await removeScratch(join(tmpdir(), name)).catch(() => undefined);
  }
}
