import { InputError } from '../../errors.js';
import { readPull } from '../../github/pulls.js';
import { reportSchema, type Report } from '../../report/schema.js';
import type { Job } from '../job.js';
import { withPullChange } from '../change/open-pull.js';
import { deliver } from './delivery.js';
import { reachVerdict } from './verdict.js';
import type { ReviewOutcome } from './review.js';

/** A report from a run that a fork controlled, with what GitHub itself says of that run. */
export interface UntrustedReport {
  json: string;
  headCommit: string;
  headBranch?: string;
  headRepository?: string;
}

/**
 * Posts a report that a read-only run made. It is rendered anew with the base branch's settings and
 * templates. Gives nothing when the pull request it names is not at the run's commit.
 */
export async function publishReport(
  job: Job,
  source: UntrustedReport,
): Promise<ReviewOutcome | undefined> {
  const report = parseReport(source.json);
  const { pullNumber, headCommit } = report.change;
  if (pullNumber === undefined || headCommit !== source.headCommit) {
    throw refusal("it is not about a pull request at that run's commit");
  }
  const pull = await readPull(job.github, pullNumber);
  // Anybody can open a pull request at somebody else's commit, but not from their branch.
  const sameSource =
    pull.headBranch === (source.headBranch ?? pull.headBranch) &&
    pull.headRepository === (source.headRepository ?? pull.headRepository);
  if (!sameSource) throw refusal(`that run was not for the branch of #${pullNumber}`);
  if (pull.headCommit !== headCommit) return undefined;

  // The only values that documents turn into links.
  if (report.intent.pull) {
    const { repository } = job.github;
    Object.assign(report.intent.pull, { number: pull.number, url: pull.url, repository });
  }
  return withPullChange(job, pull, async (opened) => {
    const verdict = await reachVerdict(job, opened, report, { documentsUrl: job.documentsUrl });
    const delivery = await deliver(job.github, { pull, opened, verdict });
    if (delivery.outage) throw delivery.outage;
    return { ...verdict, delivery };
  });
}

function parseReport(json: string): Report {
  let data: unknown;
  try {
    data = JSON.parse(json);
  } catch {
    throw refusal('it is not JSON');
  }
  const result = reportSchema.safeParse(data);
  if (result.success) return result.data;
  throw refusal(`"${result.error.issues[0]?.path.join('.')}" does not fit the report's schema`);
}

function refusal(reason: string): InputError {
  return new InputError(
    `The report was not published: ${reason}. Check that both workflows use the same version of Sounding, and that the pull request did not edit them.`,
  );
}
