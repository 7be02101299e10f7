import type { Prose } from '../../render/options.js';
import { InputError, messageOf } from '../../errors.js';
import { readPull } from '../../github/pulls.js';
import { notionAccess } from '../../notion/access.js';
import { redact } from '../../secrets/secrets.js';
import type { Job } from '../job.js';
import { narrateChange, type Narration } from '../analyze/narrate.js';
import type { AnalysedPull } from '../change/open-pull.js';
import { describePublication, publishRecord } from '../publish/publish-record.js';

/** What a model and Notion add to a review. Neither can stop it or change its verdict. */
export interface Extras {
  prose?: Prose;
  notionUrl?: string;
  /** The tokens that this run paid for. */
  tokens?: number;
  warnings?: string[];
}

export async function gatherExtras(job: Job, analysed: AnalysedPull): Promise<Extras> {
  const { opened, report } = analysed;
  // A change to no source or configuration gets a line or two, and has no design to record.
  if (report.risk.lines === 0) return {};
  const narration = await narrateChange(opened, report, job);
  const warnings = narration && !narration.voice ? [narration.note] : [];
  const extras = { prose: narration, tokens: narration?.spent, warnings };
  try {
    return { ...extras, notionUrl: await publishIfWanted(job, analysed, narration) };
  } catch (error) {
    const warning = 'The design record was not published to Notion.';
    const reason = redact(messageOf(error));
    // The reason may name things in a private workspace, so only the log has it.
    const note = [narration?.note, warning, error instanceof InputError && 'The log says why.'];
    return {
      ...extras,
      prose: { sections: narration?.sections ?? {}, note: note.filter(Boolean).join(' ') },
      warnings: [...warnings, `${warning} ${reason}`],
    };
  }
}

async function publishIfWanted(
  job: Job,
  { pull, opened, report }: AnalysedPull,
  prose: Narration | undefined,
): Promise<string | undefined> {
  const { repository, dryRun } = job.github;
  const access = notionAccess(job.env ?? {}, repository);
  const { publishFrom } = opened.settings.notion;
  const isDue = publishFrom !== 'never' && report.risk.level >= publishFrom && !report.risk.fast;
  const isQuiet = pull.draft && !opened.settings.review.drafts;
  // A stranger's pull request reaches the workspace only when a maintainer asks.
  if (!access || !isDue || isQuiet || pull.fromFork) return undefined;
  // A run that has been overtaken must not put an older record over a newer one.
  const now = await readPull(job.github, pull.number).catch(() => pull);
  if (now.headCommit !== pull.headCommit) return undefined;

  const publication = await publishRecord(opened, report, { access, repository, prose, dryRun });
  job.log?.(describePublication(publication, dryRun));
  return publication.url;
}
