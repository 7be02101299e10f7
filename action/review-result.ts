import { unique } from '../src/collections.js';
import { permissionFor } from '../src/jobs/review-delivery.js';
import type { ReviewOutcome } from '../src/jobs/review.js';
import { list } from '../src/text/phrases.js';
import type { ActionResult, ActionRun } from './mode.js';

/** `readOnly` says that GitHub, not the workflow's author, chose to limit the token. */
export function resultOf(
  { job }: ActionRun,
  outcome: ReviewOutcome,
  paths: { report: string; documents: string },
  readOnly = false,
): ActionResult {
  const { report, failed, delivery } = outcome;
  const { total, level } = report.risk;
  const warnings = [...delivery.warnings];
  job.log?.(outcome.check.title);
  if (delivery.superseded) job.log?.('The pull request has moved on; a newer run will comment.');

  const denied = unique(delivery.denied);
  if (denied.length > 0 && readOnly) {
    job.log?.('The token is read-only. The report is in the job summary; `mode: publish` posts it.');
  } else if (denied.length > 0) {
    const permissions = unique(denied.map((write) => `\`${permissionFor[write]}\``));
    warnings.push(
      `The token may not post the ${list(denied)}. Add ${list(permissions)} to the job's permissions. The report is in the job summary.`,
    );
  }

  const annotated = delivery.made.includes('check') && !job.github.dryRun;
  return {
    outputs: {
      'risk-score': total,
      'risk-level': level,
      'report-path': paths.report,
      'documents-path': paths.documents,
      'comment-url': delivery.commentUrl ?? '',
    },
    summary: outcome.comment,
    warnings,
    annotations: annotated ? [] : outcome.annotations,
    failure: failed.length > 0 ? `The fail-on gate failed: ${list(failed)}.` : undefined,
  };
}
