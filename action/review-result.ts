import { join } from 'node:path';
import type { ReviewOutcome } from '../src/jobs/review/review.js';
import { list } from '../src/text/phrases.js';
import { documentsFolder } from './artifact.js';
import type { ActionResult, ActionRun } from './mode.js';

/** `readOnly` says that GitHub, not the workflow's author, chose to limit the token. */
export function resultOf(run: ActionRun, outcome: ReviewOutcome, readOnly = false): ActionResult {
  const { job } = run;
  const { report, failed, delivery } = outcome;
  job.log?.(outcome.check.title);
  if (delivery.superseded) job.log?.('The pull request has moved on; a newer run will comment.');
  if (readOnly && delivery.denied.length > 0) {
    job.log?.(
      'The token is read-only. The report is in the job summary; `mode: publish` posts it.',
    );
  }

  const annotated = delivery.made.includes('check') && !job.github.dryRun;
  return {
    outputs: {
      'risk-score': report.risk.total,
      'risk-level': report.risk.level,
      'report-path': join(documentsFolder(run), 'report.json'),
      'documents-path': documentsFolder(run),
      'comment-url': delivery.commentUrl ?? '',
      'notion-url': outcome.extras?.notionUrl ?? '',
      'model-tokens': outcome.extras?.tokens ?? 0,
    },
    summary: outcome.comment,
    warnings: readOnly ? delivery.warnings : delivery.problems(),
    annotations: annotated ? [] : outcome.annotations,
    failure: failed.length > 0 ? `The fail-on gate failed: ${list(failed)}.` : undefined,
  };
}
