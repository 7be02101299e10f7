import type { Report } from '../../report/schema.js';
import { renderDocsSection } from '../docs-section.js';
import { changeDiagram, renderDocument, type DocumentId } from '../documents.js';
import type { DocumentOptions } from '../options.js';
import { renderTemplate } from '../templates.js';
import { commentView } from './view.js';

export interface CommentOptions extends DocumentOptions {
  /** Where the whole documents can be read. */
  documentsUrl?: string;
  /** Where the design record was published. */
  notionUrl?: string;
  /** In UTF-8 bytes, which is how a check run counts. */
  limit?: number;
}

/** GitHub allows 65,536; the rest is room for the marker and a host's notes. */
const defaultLimit = 62_000;

interface Fold {
  id: string;
  body: string;
}

/** The pull request comment. One that is too long loses whole sections, and says where they are. */
export function renderComment(report: Report, options: CommentOptions = {}): string {
  const { templates, documentsUrl, notionUrl, limit = defaultLimit } = options;
  const view = { ...commentView(report, options.prose), diagram: changeDiagram(report) };
  const folds: Fold[] = view.trivial ? [] : foldsOf(report, view, options);
  const omitted: Fold[] = [];

  for (;;) {
    const shown = {
      folds: folds.map(flagged),
      omitted: omitted.map(flagged),
      documentsUrl,
      notionUrl,
    };
    const comment = renderTemplate('comment', { ...view, ...shown }, templates);
    if (Buffer.byteLength(comment) <= limit) return comment;
    const [longest] = folds.toSorted((a, b) => b.body.length - a.body.length);
    if (!longest) return renderTemplate('comment-brief', { ...view, documentsUrl });
    omitted.push(...folds.splice(folds.indexOf(longest), 1));
  }
}

function flagged({ id, body }: Fold): object {
  return { [id]: true, body };
}

function foldsOf(report: Report, view: object, options: CommentOptions): Fold[] {
  const { templates } = options;
  // The comment's own foot carries the note, once.
  const prose = options.prose && { ...options.prose, note: undefined };
  const wanted: DocumentId[] = [
    ...(report.architecture.architectural ? (['impact'] as const) : []),
    ...(report.risk.level === 'A' ? [] : (['analysis'] as const)),
    'record',
  ];
  const folds = [
    { id: 'score', body: renderTemplate('partials/comment/score', view, templates) },
    ...(report.risk.lines > 0 ? wanted : []).map((id) => ({
      id,
      body: renderDocument(id, report, { ...options, prose, embedded: true }),
    })),
    { id: 'docs', body: renderDocsSection(report, templates) },
    { id: 'skipped', body: renderTemplate('partials/comment/skipped', view, templates) },
  ];
  return folds.filter(({ body }) => body.trim() !== '');
}
