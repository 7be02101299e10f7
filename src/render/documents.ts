import type { Change } from '../change/change.js';
import { documentMark } from '../change/generated.js';
import type { Settings } from '../config/settings.js';
import type { Report } from '../report/schema.js';
import { rewiringGraph } from './diagrams/components.js';
import { flowchart } from './diagrams/flowchart.js';
import { fileNames, type FileId } from './file-names.js';
import { mapOutsideFences } from './markdown-lines.js';
import type { DocumentOptions } from './options.js';
import { loadTemplateOverrides, renderTemplate } from './templates.js';
import { analysisView } from './views/analysis.js';
import { explanationView } from './views/explanation.js';
import { frameView } from './views/frame.js';
import { impactView } from './views/impact.js';
import { recordView } from './views/record.js';

export type { DocumentOptions };

/** The Markdown documents. Each has a template of its id in templates/. */
export const documents = {
  record: { title: 'Design record', view: recordView },
  impact: { title: 'Architecture impact', view: impactView },
  analysis: { title: 'Change analysis', view: analysisView },
  explanation: { title: 'Explanation', view: explanationView },
};

export type DocumentId = keyof typeof documents;

export interface DocumentFile {
  id: FileId;
  name: string;
  content: string;
}

/** What the repository asks for: its settings, and its templates from the base branch. */
export async function documentOptions(opened: {
  change: Change;
  settings: Settings;
}): Promise<DocumentOptions> {
  return {
    templates: await loadTemplateOverrides(opened.change.trusted),
    audience: opened.settings.documents.audience,
  };
}

export function renderDocument(
  id: DocumentId,
  report: Report,
  options: DocumentOptions = {},
): string {
  const view = { ...frameView(report, options), ...documents[id].view(report, options) };
  const markdown = renderTemplate(id, view, options.templates);
  return options.embedded ? withLowerHeadings(markdown) : markdown;
}

/** Below the fourth level, GitHub sets a heading smaller than its text. */
function withLowerHeadings(markdown: string): string {
  return mapOutsideFences(markdown, (line) => line.replace(/^#{1,3} /, '#### '));
}

/** Every document as a file, or just those in `only`. The same change gives the same bytes. */
export async function renderFiles(
  report: Report,
  change: Change,
  options: DocumentOptions & { only?: readonly FileId[] } = {},
): Promise<DocumentFile[]> {
  const files: DocumentFile[] = [];
  for (const [id, name] of Object.entries(fileNames(report)) as [FileId, string][]) {
    if (options.only && !options.only.includes(id)) continue;
    const content = await renderFile(id, report, change, { ...options, embedded: false });
    files.push({ id, name, content });
  }
  return files;
}

async function renderFile(
  id: FileId,
  report: Report,
  change: Change,
  options: DocumentOptions,
): Promise<string> {
  switch (id) {
    case 'radius': {
      const { radiusView } = await import('./views/radius.js');
      return marked(renderTemplate('radius.svg', radiusView(report), options.templates));
    }
    case 'html': {
      const { reportView } = await import('./html/report.js');
      const view = await reportView(report, change, options);
      return marked(renderTemplate('report.html', view, options.templates));
    }
    case 'facts': {
      const { factSheet } = await import('./fact-sheet.js');
      return `${JSON.stringify(factSheet(report), null, 2)}\n`;
    }
    default:
      return marked(renderDocument(id, report, options));
  }
}

/** Added here, so that an override cannot lose it. It goes after whatever has to come first. */
function marked(content: string): string {
  const opening = /^(<!doctype html>|<\?xml .*?\?>)\n?/i.exec(content)?.[0] ?? '';
  return `${opening}<!-- ${documentMark} -->\n${content.slice(opening.length)}`;
}

/** Mermaid source, without a fence, for a change that alters the structure. */
export function changeDiagram(report: Report): string | undefined {
  if (!report.architecture.architectural) return undefined;
  const graph = rewiringGraph(report.architecture);
  return graph.edges.length > 0 ? flowchart(graph) : undefined;
}
