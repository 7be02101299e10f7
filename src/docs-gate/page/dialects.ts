export type Dialect = 'commonmark' | 'mdx' | 'python-markdown';

/**
 * Rewrites each line so that a CommonMark parser finds the same blocks as the dialect's own would.
 * Only line numbers are taken from that parse, so columns may shift.
 */
export function asCommonMark(text: string, dialect: Dialect): string {
  if (dialect === 'commonmark') return text;
  const lines = text.split('\n');
  return (dialect === 'mdx' ? lines.map(flatten) : dedentContainers(lines)).join('\n');
}

/** MDX has no indented code, and reads Markdown inside tags. */
function flatten(line: string): string {
  return line
    .trimStart()
    .replace(/^([-*+]|\d+[.)]) +(?=```|~~~)/, '')
    .replace(/^((?:[-*+>] +|\d+[.)] +)*)<(?!!--)/, '$1x');
}

/** The elements whose content is not Markdown stay, with the tags that end them. */
function withoutHtmlBlock(line: string): string {
  return line.replace(/^( *)<(?!!--|\/?(?:script|style|pre|textarea)(?![\w.-]))/i, '$1x');
}

const container = /^ *((!!!|\?\?\?\+?|===[+!]*) *["\w]|: {1,3}\S|\[\^[^\]]+\]:)/;

/** Admonitions, tabs, definitions and footnotes indent their content, which is not code. */
function dedentContainers(lines: string[]): string[] {
  const bodies: number[] = [];
  let fence: string | undefined;
  return lines.map((source) => {
    const line = source.replace(/^\t+/, (tabs) => '    '.repeat(tabs.length));
    const indent = line.search(/\S/);
    if (indent < 0) return '';
    while (indent < (bodies.at(-1) ?? 0)) bodies.pop();
    const dedented = line.slice(4 * bodies.length);

    const marker = /^ *(`{3,}(?=[^`]*$)|~{3,})/.exec(line)?.[1];
    if (fence) {
      if (marker?.startsWith(fence) && line.trim() === marker) fence = undefined;
      return dedented;
    }
    fence = marker;
    if (container.test(line)) {
      bodies.push(indent + 4);
      return dedented;
    }
    return withoutHtmlBlock(dedented.replace(/^(#{1,6})(?=[^#\s])/, '$1 '));
  });
}
