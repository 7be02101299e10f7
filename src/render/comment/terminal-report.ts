import type { Report } from '../../report/schema.js';
import type { Prose } from '../options.js';
import { renderTemplate } from '../templates.js';
import { paint, type Palette } from '../terminal-markup.js';
import { commentView } from './view.js';

/** The comment's sentences for a terminal. */
export function renderTerminalReport(report: Report, palette: Palette, prose?: Prose): string {
  const levelColour = { A: palette.green, B: palette.yellow, C: palette.red }[report.risk.level];

  const view = commentView(report, prose);

  /** Bold is the level on the line that its mark opens, and an alarm inside a list. */
  function strongIn(line: string): (text: string) => string {
    if (line.startsWith(`**${view.mark}`)) return (text) => levelColour(palette.bold(text));
    return line.startsWith(' ') ? (text) => palette.red(palette.bold(text)) : palette.bold;
  }

  return renderTemplate('terminal', view)
    .split('\n')
    .map((line) =>
      line.startsWith('>')
        ? palette.dim(paint(line.slice(2), palette))
        : paint(line, palette, strongIn(line)),
    )
    .join('\n');
}
