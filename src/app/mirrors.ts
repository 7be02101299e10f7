import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync } from 'node:fs';
import { lstat, mkdir, readdir, rm, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { sum } from '../collections.js';
import type { Removal } from './store/removals.js';

interface Mirror {
  installation: number;
  repository: number;
  folder: string;
  /** When the latest job began. */
  usedAt: number;
  users: number;
  bytes: number;
  measured: boolean;
  damaged: boolean;
}

export interface MirrorLease {
  /** Where the bare repository is or will be. The worker creates and fetches it. */
  path: string;
  release: (damaged?: boolean) => void;
}

const mostIdleMs = 30 * 24 * 3600_000;

/** This machine's bare mirrors, in `<installation>/<repository>/git`. They are a cache. */
export class Mirrors {
  readonly #mirrors = new Map<string, Mirror>();

  private constructor(
    private readonly root: string,
    private readonly trash: string,
    private readonly mostBytes: number,
  ) {}

  static async open(root: string, trash: string, mostBytes: number): Promise<Mirrors> {
    const mirrors = new Mirrors(root, trash, mostBytes);
    await mkdir(root, { recursive: true });
    for (const installation of await numberedFolders(root)) {
      for (const repository of await numberedFolders(join(root, String(installation)))) {
        const mirror = mirrors.#entry(installation, repository);
        mirror.usedAt = (await lstat(mirror.folder)).mtimeMs;
      }
    }
    return mirrors;
  }

  get bytes(): number {
    return sum([...this.#mirrors.values()].map((mirror) => mirror.bytes));
  }

  /** A mirror is never removed while it is leased. */
  async lease(installation: number, repository: number): Promise<MirrorLease> {
    const known = this.#entry(installation, repository);
    if (known.damaged && known.users === 0) await this.#remove(known);
    const mirror = this.#entry(installation, repository);
    mkdirSync(mirror.folder, { recursive: true });
    mirror.users += 1;
    mirror.usedAt = Date.now();
    // The folder's time carries the order of eviction over a restart.
    await utimes(mirror.folder, new Date(), new Date()).catch(() => undefined);
    return {
      path: join(mirror.folder, 'git'),
      release(damaged = false) {
        mirror.users -= 1;
        mirror.measured = false;
        mirror.damaged ||= damaged;
      },
    };
  }

  /** Removes what was uninstalled or lies idle, then the least recently used until the rest fit. */
  async sweep(removals: readonly (Removal & { at: number })[]): Promise<void> {
    for (const mirror of this.#mirrors.values()) {
      if (mirror.measured) continue;
      mirror.measured = mirror.users === 0;
      mirror.bytes = await sizeOf(mirror.folder);
    }
    for (const mirror of [...this.#mirrors.values()].sort((a, b) => a.usedAt - b.usedAt)) {
      if (mirror.users > 0 || this.#mirrors.get(mirror.folder) !== mirror) continue;
      const removed = removals.some(
        (removal) =>
          removal.installation === mirror.installation &&
          (removal.repository ?? mirror.repository) === mirror.repository &&
          removal.at >= mirror.usedAt,
      );
      const idle = Date.now() - mirror.usedAt > mostIdleMs;
      if (removed || idle || this.bytes > this.mostBytes) await this.#remove(mirror);
    }
  }

  #entry(installation: number, repository: number): Mirror {
    const folder = join(this.root, String(installation), String(repository));
    const fresh = { usedAt: 0, users: 0, bytes: 0, measured: false, damaged: false };
    const mirror = this.#mirrors.get(folder) ?? { installation, repository, folder, ...fresh };
    this.#mirrors.set(folder, mirror);
    return mirror;
  }

  /** Moved aside in one step, so that neither a job nor a restart finds half a repository. */
  async #remove(mirror: Mirror): Promise<void> {
    this.#mirrors.delete(mirror.folder);
    const doomed = join(this.trash, randomUUID());
    if (existsSync(mirror.folder)) renameSync(mirror.folder, doomed);
    const parent = dirname(mirror.folder);
    if (existsSync(parent) && readdirSync(parent).length === 0) rmdirSync(parent);
    await rm(doomed, { recursive: true, force: true });
  }
}

async function numberedFolders(folder: string): Promise<number[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  return entries
    .filter((entry) => entry.isDirectory() && /^[1-9]\d*$/.test(entry.name))
    .map((entry) => Number(entry.name));
}

/** Files may vanish while a job is using the mirror. */
async function sizeOf(path: string): Promise<number> {
  const stats = await lstat(path).catch(() => undefined);
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  let bytes = 0;
  for (const name of await readdir(path).catch(() => [])) bytes += await sizeOf(join(path, name));
  return bytes;
}
