import type { Report } from '../../report/schema.js';
import type { Prose } from '../options.js';
import { renderTemplate } from '../templates.js';
import { commentView } from './view.js';

export interface Palette {
  bold: (text: string) => string;
  dim: (text: string) => string;
  cyan: (text: string) => string;
  green: (text: string) => string;
  yellow: (text: string) => string;
  red: (text: string) => string;
}

const markup = /\\(.)|(`+) ?(.+?) ?(?<!`)\2(?!`)|\*\*((?:\\.|[^*])+)\*\*|&lt;|\u200B/g;

/** The comment's sentences for a terminal, with its Markdown turned into colour. */
export function renderTerminalReport(report: Report, palette: Palette, prose?: Prose): string {
  const levelColour = { A: palette.green, B: palette.yellow, C: palette.red }[report.risk.level];

  function painted(line: string): string {
    return line.replace(
      markup,
      (all, escaped?: string, _ticks?: string, code?: string, strong?: string) => {
        if (code !== undefined)
          return palette.cyan(code) === code ? `\`${code}\`` : palette.cyan(code);
        if (strong === undefined) return escaped ?? (all === '&lt;' ? '<' : '');
        const text = palette.bold(painted(strong));
        if (/^\S+ Level /.test(strong)) return levelColour(text);
        return /^(Breaking|Secret|Data loss)/.test(strong) ? palette.red(text) : text;
      },
    );
  }

  return renderTemplate('terminal', commentView(report, prose))
    .split('\n')
    .map((line) => (line.startsWith('>') ? palette.dim(painted(line.slice(2))) : painted(line)))
    .join('\n');
}
