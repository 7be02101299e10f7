import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { ReportOptions } from '../report/assemble.js';
import type { Terminal } from './terminal.js';

export interface CacheFlags {
  cache: boolean;
  cacheDir?: string;
}

export function withCacheOptions(command: Command): Command {
  return command
    .option('--no-cache', 'neither read nor write the cache')
    .option(
      '--cache-dir <dir>',
      'where the cache is kept (default: SOUNDING_CACHE_DIR, or inside the git folder)',
    );
}

export function cacheOf(flags: CacheFlags, terminal: Terminal): boolean | string {
  const folder = flags.cacheDir ?? terminal.env.SOUNDING_CACHE_DIR;
  return flags.cache && (folder ? resolve(terminal.cwd, folder) : true);
}

/** What every job that reads the repository takes from the command line. */
export function readingOptions(flags: CacheFlags, terminal: Terminal): ReportOptions {
  return { cache: cacheOf(flags, terminal), progress: terminal.progress };
}
