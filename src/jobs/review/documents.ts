import { renderComment, type CommentOptions } from '../../render/comment/comment.js';
import { documentOptions, renderFiles } from '../../render/documents.js';
import type { Report } from '../../report/schema.js';
import type { Job } from '../job.js';
import type { OpenChange } from '../change/open-change.js';

/** Hands the host the documents that it keeps, and gives the address where people find them. */
export async function storeDocuments(
  job: Job,
  opened: OpenChange,
  report: Report,
  extras: Pick<CommentOptions, 'prose' | 'notionUrl'>,
): Promise<string | undefined> {
  const options = { ...(await documentOptions(opened)), ...extras };
  let url: string | undefined;
  if (job.storeFiles) {
    url = await job.storeFiles([
      { name: 'report.json', content: `${JSON.stringify(report, null, 2)}\n` },
      { name: 'comment.md', content: renderComment(report, options) },
      ...(await renderFiles(report, opened.change, options)),
    ]);
  } else if (job.storeHtml) {
    const [html] = await renderFiles(report, opened.change, { ...options, only: ['html'] });
    url = html && (await job.storeHtml(html.content));
  }
  return url ?? job.documentsUrl;
}
