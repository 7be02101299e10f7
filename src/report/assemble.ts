import type { Change } from '../change/change.js';
import type { Settings } from '../config/settings.js';
import type { Git } from '../git/git.js';
import type { PullContext } from './intent-schema.js';
import type { Report } from './schema.js';

export interface ReportOptions {
  /** `false` neither reads nor writes the cache; a path keeps it in that folder. */
  cache?: boolean | string;
  fast?: boolean;
  pull?: PullContext;
  progress?: (message: string) => void;
}

export function assembleReport(
  opened: { git: Git; change: Change; settings: Settings },
  options: ReportOptions,
): Promise<Report> {
  void [opened, options];
  return Promise.reject(new Error('The report is not assembled yet.'));
}
