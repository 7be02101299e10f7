import { renderTemplate } from '../../render/templates.js';
import { InputError } from '../../errors.js';
import { notionAccess } from '../../notion/access.js';
import { narrateChange } from '../analyze/narrate.js';
import { describePublication, publishRecord } from '../publish/publish-record.js';
import type { CommandCall, CommentCommand } from './command.js';

export const publishCommands: CommentCommand[] = [
  {
    name: 'publish',
    summary: 'Publish the design record to Notion.',
    on: 'pull',
    writes: true,
    run: publish,
  },
];

async function publish({ job, withReport }: CommandCall): Promise<string> {
  const { repository, dryRun } = job.github;
  const access = notionAccess(job.env ?? {}, repository);
  if (!access) {
    throw new InputError(
      'Notion is not set up for this repository. Give the Action a `notion-token`, or ask whoever runs the App.',
    );
  }
  const { NotionOutage } = await import('../../notion/client.js');
  try {
    const publication = await withReport(async ({ opened, report }) => {
      const prose = await narrateChange(opened, report, job);
      return publishRecord(opened, report, { access, repository, prose, dryRun });
    });
    const result = describePublication(publication, dryRun);
    return renderTemplate('commands/publish', { result, url: publication.url });
  } catch (error) {
    if (!(error instanceof NotionOutage)) throw error;
    throw new InputError(`${error.message} Try again later.`);
  }
}
