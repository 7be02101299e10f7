import { documentOptions, renderFiles, type DocumentFile } from './render/documents.js';
import { analyze as analyzeOpened } from './jobs/analyze/analyze.js';
import { withChange } from './jobs/change/open-change.js';
import type { FullReport } from './report/schema.js';

export { renderComment, type CommentOptions } from './render/comment/comment.js';
export {
  renderDocument,
  type DocumentFile,
  type DocumentId,
  type DocumentOptions,
} from './render/documents.js';
export { InputError } from './errors.js';
export { readGraph, type RepositoryGraph } from './jobs/graph/graph.js';
export { reportSchema, type FullReport, type Report, type ReportFinding } from './report/schema.js';

export interface AnalyzeOptions {
  /** Any folder of the repository. Default: the current folder. */
  repo?: string;
  /** As on the command line. Default: uncommitted changes. */
  target?: string;
  base?: string;
  fast?: boolean;
  /** `false` turns the cache off; a path moves it. */
  cache?: boolean | string;
}

/** The report for a change. Rejects with an `InputError` for bad input. */
export function analyze({
  repo = '.',
  target,
  base,
  ...options
}: AnalyzeOptions = {}): Promise<FullReport> {
  return withChange({ repo, target, base }, (opened) => analyzeOpened(opened, options));
}

/** The report and every document, the HTML report included. Nothing is written to disk. */
export function document({ repo = '.', target, base, ...options }: AnalyzeOptions = {}): Promise<{
  report: FullReport;
  files: DocumentFile[];
}> {
  return withChange({ repo, target, base }, async (opened) => {
    const report = await analyzeOpened(opened, options);
    return {
      report,
      files: await renderFiles(report, opened.change, await documentOptions(opened)),
    };
  });
}
