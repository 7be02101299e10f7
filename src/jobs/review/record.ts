import { isOwnDocument } from '../../change/generated.js';
import { isRecordCommit, recordMessage } from '../../change/record-commit.js';
import { documentOptions, renderFiles } from '../../render/documents.js';
import type { Prose } from '../../render/options.js';
import { InputError } from '../../errors.js';
import { readCommits } from '../../git/log.js';
import { joinPath } from '../../text/paths.js';
import type { Job } from '../job.js';
import type { AnalysedPull } from '../change/open-pull.js';
import { commitToPull } from '../change/pull-commit.js';

/** Commits the design record and impact document, unless the branch already has the current ones. */
export async function commitRecord(job: Job, analysed: AnalysedPull, prose?: Prose) {
  const { pull, opened, report } = analysed;
  const { change, settings } = opened;
  const [tip] = await readCommits(opened.git, { head: pull.headCommit, most: 1 });
  if (report.files.length === 0 || (tip && isRecordCommit(tip))) return undefined;

  const only = ['record', 'impact', 'radius'] as const;
  // The note is about this run, which is of no use in a file that stays.
  const lasting = prose && { sections: prose.sections };
  const options = { ...(await documentOptions(opened)), only, prose: lasting };
  const documents = await renderFiles(report, change, options);
  const folder = settings.review.recordFolder.replace(/\/$/, '');
  const files = documents.map(({ name, content }) => ({ path: joinPath(folder, name), content }));
  for (const { path } of files) {
    if (!change.head.has(path) || isOwnDocument(path, (await change.head.text(path)) ?? ''))
      continue;
    throw new InputError(`\`${path}\` was not written by Sounding. Rename it to make room.`);
  }

  const message = recordMessage(pull.headCommit);
  const commit = await commitToPull(job, analysed, { files, message });
  return commit ? { commit, paths: files.map(({ path }) => path) } : undefined;
}
