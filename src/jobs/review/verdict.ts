import { renderComment, type CommentOptions } from '../../render/comment/comment.js';
import { loadTemplateOverrides, renderTemplate } from '../../render/templates.js';
import { findBreaches } from '../../git-tools/commit/conventional.js';
import { mostAnnotations, type Annotation, type CheckRequest } from '../../github/checks.js';
import { failedGates, parseGate } from '../../report/gate.js';
import type { Report } from '../../report/schema.js';
import { count, list } from '../../text/phrases.js';
import type { Job } from '../job.js';
import type { OpenChange } from '../change/open-change.js';
import { annotationsOf } from './annotations.js';

/** A report in the forms that GitHub takes, before any of it is sent. */
export interface Verdict {
  report: Report;
  comment: string;
  /** Why the gate fails; empty when it passes. */
  failed: string[];
  annotations: Annotation[];
  check: Omit<CheckRequest, 'commit'>;
}

/** So few breaches fit in the room that a full comment leaves. */
const mostListed = 5;

export async function reachVerdict(
  job: Job,
  { change, settings }: OpenChange,
  report: Report,
  additions: Pick<CommentOptions, 'documentsUrl' | 'notionUrl' | 'prose'>,
): Promise<Verdict> {
  const failed = failedGates(report, parseGate(job.failOn ?? settings.review.failOn));
  const templates = await loadTemplateOverrides(change.trusted);
  let comment = renderComment(report, { templates, ...additions });

  // A merge group holds commits that were checked in their pull requests, and GitHub's own.
  const { pull } = report.intent;
  const breaches = pull ? findBreaches(pull.title, change.commits, settings.git) : [];
  if (breaches.length > 0) {
    failed.push(count(breaches.length, 'Conventional Commits fault'));
    const more = Math.max(0, breaches.length - mostListed);
    const view = { breaches: breaches.slice(0, mostListed), more };
    comment += `\n${renderTemplate('git/conventional', view, templates)}`;
  }

  const annotations = annotationsOf(report);
  const left = annotations.length - mostAnnotations;
  const note = left > 0 ? `\n${count(left, 'more finding')} could not be annotated.\n` : '';

  const check: Verdict['check'] = {
    conclusion: failed.length > 0 ? 'failure' : 'success',
    title: titleOf(report, failed),
    summary: comment + note,
    annotations,
    detailsUrl: additions.documentsUrl,
  };
  return { report, comment, failed, annotations, check };
}

function titleOf({ risk, skipped }: Report, failed: string[]): string {
  const parts = [`Level ${risk.level}`, `risk ${risk.total}`];
  if (skipped.length > 0) parts.push('partly analysed');
  if (failed.length > 0) parts.push(`fails: ${list(failed)}`);
  return parts.join(' · ');
}
