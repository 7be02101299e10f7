import type { Change, Skipped } from '../change/change.js';
import type { Settings } from '../config/settings.js';
import type { Contract } from '../impact/contract-schema.js';
import type { DocsReport } from './schema.js';

export interface DocsReview {
  change: Change;
  settings: Settings;
  contracts: Contract[];
  /** The pull request's body as written, where an author can acknowledge a finding. */
  pullBody?: string;
}

export function reviewDocs(review: DocsReview): Promise<DocsReport & { skipped: Skipped[] }> {
  void review;
  return Promise.resolve({ findings: [], alignment: [], skipped: [] });
}
