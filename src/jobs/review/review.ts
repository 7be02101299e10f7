import { escapeProse } from '../../render/escape.js';
import { InputError } from '../../errors.js';
import { ensureCheck, ensureFailedCheck } from '../../github/checks.js';
import type { GitHub } from '../../github/client.js';
import { statusOf } from '../../github/errors.js';
import { readPull, type Pull } from '../../github/pulls.js';
import { withFindings } from '../../report/findings.js';
import type { Report } from '../../report/schema.js';
import { redact } from '../../secrets/secrets.js';
import { analyze } from '../analyze/analyze.js';
import type { Job } from '../job.js';
import type { OpenChange } from '../change/open-change.js';
import {
  withMergeGroupChange,
  withPullReport,
  type AnalysedPull,
  type MergeGroup,
} from '../change/open-pull.js';
import { deliver, Delivery } from './delivery.js';
import { storeDocuments } from './documents.js';
import { gatherExtras, type Extras } from './extras.js';
import { commitRecord } from './record.js';
import { reachVerdict, type Verdict } from './verdict.js';

export interface ReviewOptions {
  /** Runs the docs site's build in the work tree, and so runs the change's code. */
  buildDocs?: boolean;
  /** A write that GitHub keeps failing gives a warning. Otherwise it throws, to be tried again. */
  tolerateOutage?: boolean;
}

export interface PullReviewRequest extends ReviewOptions {
  number: number;
  /** The pull request as an event described it. That commit is reviewed, even if it is stale. */
  announced?: Pull;
  /** The event is being replayed, so its title, body and base may be out of date. */
  rerun?: boolean;
  /** Replaces the setting. */
  commitRecord?: boolean;
  /** Somebody asked for the report, so it is posted whatever the settings say. */
  requested?: boolean;
}

export interface ReviewOutcome extends Verdict {
  delivery: Delivery;
  extras?: Extras;
}

/** Analyses a pull request and brings its comment, check, label and suggestions up to date. */
export async function reviewPull(job: Job, request: PullReviewRequest): Promise<ReviewOutcome> {
  const pull = await pullToReview(job.github, request);
  const review = withPullReport(job, pull, async (analysed) => {
    const { opened, report } = analysed;
    if (request.buildDocs) await addDocsBuild(job, opened, report);
    const extras = await gatherExtras(job, analysed);
    const { prose, notionUrl } = extras;
    const documentsUrl = await storeDocuments(job, opened, report, { prose, notionUrl });
    const verdict = await reachVerdict(job, opened, report, { documentsUrl, prose, notionUrl });
    const { requested } = request;
    const delivery = await deliver(job.github, { pull, opened, verdict, requested });
    if (delivery.outage && !request.tolerateOutage) throw delivery.outage;
    delivery.warnings.push(...(extras.warnings ?? []));
    const outcome = { ...verdict, delivery, extras };
    if (request.commitRecord ?? opened.settings.review.commitRecord) {
      await addRecord(job, analysed, outcome);
    }
    return outcome;
  });
  return review.catch((error: unknown) => failOnBadInput(job.github, pull.headCommit, error));
}

/** A merge group has no conversation, so its report is the check alone. */
export function reviewMergeGroup(
  job: Job,
  request: MergeGroup & ReviewOptions,
): Promise<ReviewOutcome> {
  const commit = request.headCommit;
  const review = withMergeGroupChange(job, request, async (opened) => {
    const report = await analyze(opened, { cache: job.cache, fast: job.fast });
    if (request.buildDocs) await addDocsBuild(job, opened, report);
    const documentsUrl = await storeDocuments(job, opened, report, {});
    const verdict = await reachVerdict(job, opened, report, { documentsUrl });
    const delivery = new Delivery();
    if (opened.settings.review.check) {
      await delivery.write('check', () => ensureCheck(job.github, { ...verdict.check, commit }));
    }
    if (delivery.outage && !request.tolerateOutage) throw delivery.outage;
    return { ...verdict, delivery };
  });
  return review.catch((error: unknown) => failOnBadInput(job.github, commit, error));
}

async function pullToReview(github: GitHub, request: PullReviewRequest): Promise<Pull> {
  const { number, announced } = request;
  if (announced && !request.rerun) return announced;
  let pull: Pull;
  try {
    pull = await readPull(github, number);
  } catch (error) {
    const status = statusOf(error);
    if (announced && status !== undefined && status !== 401) return announced;
    if (status !== 404) throw error;
    throw new InputError(
      `${github.repository} has no pull request #${number}. Check the number, and that the token has \`pull-requests: read\`.`,
    );
  }
  return announced && announced.headCommit !== pull.headCommit ? announced : pull;
}

async function addDocsBuild(job: Job, opened: OpenChange, report: Report): Promise<void> {
  const { buildDocs } = await import('../docs/build.js');
  try {
    const { builds, findings } = await buildDocs(opened, {
      env: job.env ?? {},
      checkout: job.checkout,
    });
    for (const { command, ending, exitCode, output } of builds) {
      job.log?.(`\`${command}\` ${ending}.`);
      if (exitCode !== 0) for (const line of output.split('\n')) job.log?.(line);
    }
    report.docs.findings.unshift(...findings);
    Object.assign(report, withFindings(report));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report.skipped.push({ reason: error.message });
  }
}

/** The report is already posted, so a commit that cannot be made is only a warning. */
async function addRecord(
  job: Job,
  analysed: AnalysedPull,
  { check, delivery, extras }: ReviewOutcome,
): Promise<void> {
  const { pull, opened } = analysed;
  if (pull.fromFork || !pull.open || delivery.superseded) return;
  try {
    const { commit } = (await commitRecord(job, analysed, extras?.prose)) ?? {};
    if (!commit || !opened.settings.review.check) return;
    // A push with a workflow's token starts no run, and the documents do not change the verdict.
    await delivery.write('check', () => ensureCheck(job.github, { ...check, commit }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    delivery.warnings.push(`The design record was not committed. ${error.message}`);
  }
}

/** A review that could not run must not leave a required check waiting, or an old one green. */
async function failOnBadInput(github: GitHub, commit: string, error: unknown): Promise<never> {
  if (error instanceof InputError) {
    const summary = redact(error.message).split('\n').map(escapeProse).join('\n\n');
    await ensureFailedCheck(github, commit, summary).catch(() => undefined);
  }
  throw error;
}
