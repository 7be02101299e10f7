import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { codeOf, InputError } from '../errors.js';
import { replaceFile } from '../system/replace-file.js';
import type { AppConfig } from './config.js';
import { lockFolder, type Unlock } from './folder-lock.js';

export interface DataFolder {
  /** Outlives restarts, so that a process can tell which jobs its predecessor was running. */
  owner: string;
  database: string;
  mirrors: string;
  scratch: string;
  unlock: Unlock;
}

const identity = z.object({ version: z.literal(1), owner: z.string() });
const mostWorkersPerFolder = 32;

export async function openDataFolder(
  config: AppConfig,
  onLost: (error: Error) => void,
): Promise<DataFolder> {
  // With PostgreSQL, several workers can start from one folder: each takes the first free part.
  const candidates = config.databaseUrl
    ? Array.from({ length: mostWorkersPerFolder }, (_, n) =>
        join(config.dataFolder, `worker-${n + 1}`),
      )
    : [config.dataFolder];

  for (const folder of candidates) {
    const unlock = await lockFolder(folder, onLost);
    if (!unlock) continue;
    const owner = await readOwner(join(folder, 'folder.json'));
    const scratch = join(folder, 'scratch');
    await rm(scratch, { recursive: true, force: true, maxRetries: 5 });
    await mkdir(scratch);
    return {
      owner,
      scratch,
      unlock,
      database: join(folder, 'database'),
      mirrors: join(folder, 'mirrors'),
    };
  }
  throw new InputError(
    `Another Sounding is running in ${config.dataFolder}. Stop it, choose another SOUNDING_DATA_DIR, or set DATABASE_URL to run several.`,
  );
}

async function readOwner(path: string): Promise<string> {
  try {
    return identity.parse(JSON.parse(await readFile(path, 'utf8'))).owner;
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') {
      throw new InputError(
        `${path} is damaged or from a newer Sounding. Upgrade, or choose another SOUNDING_DATA_DIR.`,
      );
    }
  }
  const owner = randomUUID();
  await replaceFile(path, JSON.stringify({ version: 1, owner }));
  return owner;
}
