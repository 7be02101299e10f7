import type { Report } from '../report/schema.js';
import { claimsOf } from './html/claims.js';
import type { Fact } from './html/ledger.js';

export interface FactSheet {
  generator: 'sounding';
  schemaVersion: 1;
  change: Report['change'];
  facts: Fact[];
}

/** Every claim of the HTML report, under the id that the report shows, with where it comes from. */
export function factSheet(report: Report): FactSheet {
  const { facts } = claimsOf(report);
  return { generator: 'sounding', schemaVersion: 1, change: report.change, facts };
}
