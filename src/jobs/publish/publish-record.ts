import { basename } from 'node:path';
import { originOf } from '../../github/environment.js';
import { documentOptions, renderDocument } from '../../render/documents.js';
import { escapeLine } from '../../render/escape.js';
import { titleOf } from '../../render/evidence/intent.js';
import { InputError } from '../../errors.js';
import type { Git } from '../../git/git.js';
import { currentBranch } from '../../git/refs.js';
import type { NotionAccess } from '../../notion/access.js';
import type { Publication } from '../../notion/publish.js';
import type { Report } from '../../report/schema.js';
import type { Level } from '../../facts/risk/schema.js';
import type { Narration } from '../analyze/narrate.js';
import type { OpenChange } from '../change/open-change.js';

export interface RecordRequest {
  access: NotionAccess;
  /** Part of the feature's name, so that repositories can share a database. */
  repository: string;
  feature?: string;
  level?: Level;
  prose?: Narration;
  dryRun?: boolean;
}

/** Creates or updates the design record's page in Notion. */
export async function publishRecord(
  opened: OpenChange,
  report: Report,
  request: RecordRequest,
): Promise<Publication> {
  if (report.files.length === 0) {
    throw new InputError('There is no change to publish. Name a branch, commit or pull request.');
  }
  const { level = report.risk.level, prose, dryRun } = request;
  const options = { ...(await documentOptions(opened)), level };
  const plain = renderDocument('record', report, options);
  const { ensurePage } = await import('../../notion/publish.js');

  return ensurePage(request.access, {
    title: escapeLine(titleOf(report)),
    feature: request.feature ?? (await featureOf(opened, request.repository)),
    level,
    riskScore: report.risk.total,
    markdown: prose ? renderDocument('record', report, { ...options, prose }) : plain,
    // A model words the same change anew each time, which is no reason to write the page again.
    revision: plain + (prose?.voice ?? ''),
    names: opened.settings.notion.properties,
    dryRun,
  });
}

/** Not the title, which changes, and which anybody can copy to take over another's page. */
async function featureOf({ git, change }: OpenChange, repository: string): Promise<string> {
  if (change.pullNumber !== undefined) return `${repository}#${change.pullNumber}`;
  const { label, baseCommit = '', headCommit } = change;
  if (headCommit === undefined) return `${repository}:${(await currentBranch(git)) ?? label}`;
  // Tomorrow `HEAD~3..HEAD` is other work, which must not replace today's page.
  const isRelative = /HEAD|[@~^]|^\.\.|\.\.$/.test(label);
  const commits = `${baseCommit.slice(0, 7)}..${headCommit.slice(0, 7)}`;
  return `${repository}:${isRelative ? commits : label}`;
}

/** `owner/name`, or the folder's name for a repository with no remote. */
export async function repositoryName(git: Git): Promise<string> {
  return (await originOf(git))?.repository ?? basename(git.commonDir.replace(/[\\/]?\.git$/, ''));
}

export function describePublication({ outcome, status }: Publication, dryRun = false): string {
  if (outcome === 'unchanged') return 'The Notion page is up to date.';
  if (outcome === 'kept') return `The Notion page is ${status}, so it was left as it is.`;
  return `The Notion page ${dryRun ? 'would be' : 'was'} ${outcome}.`;
}
