import type { Report } from '../report/schema.js';
import { claimsOf } from './html/claims.js';

/** Every claim of the HTML report, under the id that the report shows, with where it comes from. */
export function factSheet(report: Report) {
  const { facts } = claimsOf(report);
  return { generator: 'sounding', schemaVersion: 1, change: report.change, facts };
}
