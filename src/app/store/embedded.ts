import { existsSync, fsyncSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { PGlite } from '@electric-sql/pglite';
import { NodeFS } from '@electric-sql/pglite/nodefs';
import { fromPglite } from 'pg-boss';
import type { Log } from '../log.js';
import type { Database } from './database.js';

interface HostFiles {
  NODEFS: { stream_ops: { fsync?: (stream: { nfd?: number }) => number } };
}

/**
 * PGlite's file layer accepts `fsync` and `fdatasync` and passes neither to the system, so turning
 * the setting on is not enough. This supplies `fsync`, and the log is told to use that call.
 */
class DurableFiles extends NodeFS {
  override async init(...args: Parameters<NodeFS['init']>): ReturnType<NodeFS['init']> {
    const { emscriptenOpts } = await super.init(...args);
    const preRun = [...(emscriptenOpts.preRun ?? []), supplyFsync];
    return { emscriptenOpts: { ...emscriptenOpts, preRun } };
  }
}

function supplyFsync(module: unknown): void {
  (module as HostFiles).NODEFS.stream_ops.fsync = ({ nfd }) => {
    // Folders have no descriptor here.
    if (nfd !== undefined) fsyncSync(nfd);
    return 0;
  };
}

const settings = [
  'wal_sync_method=fsync',
  'shared_buffers=16MB',
  'min_wal_size=32MB',
  'max_wal_size=64MB',
];

const upkeepMs = 60_000;

export async function openEmbedded(folder: string, log: Log): Promise<Database> {
  if (!existsSync(folder)) await create(folder);
  const pglite = await PGlite.create({
    fs: new DurableFiles(folder),
    startParams: [
      ...PGlite.defaultStartParams.filter((parameter) => parameter !== '-F'),
      ...settings.flatMap((setting) => ['-c', setting]),
    ],
  });

  // A single-process PostgreSQL has nobody to vacuum or checkpoint in the background.
  async function upkeep(): Promise<void> {
    await pglite.exec('VACUUM (TRUNCATE false)');
    await pglite.exec('CHECKPOINT');
  }
  const timer = setInterval(() => {
    upkeep().catch((err: unknown) => log.error({ err }, 'Database upkeep failed'));
  }, upkeepMs);

  return {
    sql: fromPglite(pglite),
    backend: 'pglite',
    transaction: (use) =>
      pglite.transaction((tx) => use({ executeSql: (text, values) => tx.query(text, values) })),
    exclusively: (use) => use(),
    close() {
      clearInterval(timer);
      return pglite.close();
    },
  };
}

/** Made under another name, since a folder that is killed half made can never be opened. */
async function create(folder: string): Promise<void> {
  const draft = `${folder}.new`;
  await rm(draft, { recursive: true, force: true });
  await (await PGlite.create(draft)).close();
  await rename(draft, folder);
}
