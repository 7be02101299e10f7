export interface Palette {
  isColorSupported: boolean;
  bold: (text: string) => string;
  dim: (text: string) => string;
  cyan: (text: string) => string;
  green: (text: string) => string;
  yellow: (text: string) => string;
  red: (text: string) => string;
}

const markup = /\\(.)|(`+) ?(.+?) ?(?<!`)\2(?!`)|\*\*((?:\\.|[^*])+)\*\*|&lt;|\u200B/g;

/** One line of a template's Markdown, with its escapes undone and its code and bold in colour. */
export function paint(line: string, palette: Palette, strong = palette.bold): string {
  return line.replace(
    markup,
    (all, escaped?: string, _ticks?: string, code?: string, bold?: string) => {
      if (code !== undefined) return palette.isColorSupported ? palette.cyan(code) : `\`${code}\``;
      if (bold !== undefined) return strong(paint(bold, palette));
      return escaped ?? (all === '&lt;' ? '<' : '');
    },
  );
}
