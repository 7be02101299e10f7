import { assembleReport, type ReportOptions } from '../../report/assemble.js';
import type { FullReport } from '../../report/schema.js';
import type { OpenChange } from '../change/open-change.js';

export function analyze(opened: OpenChange, options: ReportOptions = {}): Promise<FullReport> {
  return assembleReport(opened, options);
}
