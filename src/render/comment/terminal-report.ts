import type { Report } from '../../report/schema.js';
import type { Prose } from '../options.js';
import { renderTemplate } from '../templates.js';
import { paint, type Palette } from '../terminal-markup.js';
import { commentView } from './view.js';

/** The comment's sentences for a terminal. */
export function renderTerminalReport(report: Report, palette: Palette, prose?: Prose): string {
  const levelColour = { A: palette.green, B: palette.yellow, C: palette.red }[report.risk.level];

  function strong(text: string): string {
    if (/^\S+ Level /.test(text)) return levelColour(palette.bold(text));
    return /^(Breaking|Secret|Data loss)/.test(text)
      ? palette.red(palette.bold(text))
      : palette.bold(text);
  }

  return renderTemplate('terminal', commentView(report, prose))
    .split('\n')
    .map((line) =>
      line.startsWith('>')
        ? palette.dim(paint(line.slice(2), palette))
        : paint(line, palette, strong),
    )
    .join('\n');
}
