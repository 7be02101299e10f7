import { within, type Lines, type Span } from './page/spans.js';

const directive =
  /(?:<!--|\{\/\*|\/\/|#)\s*sounding-(ignore-file|ignore-start|ignore-end|ignore)\b((?:[ ,]+[a-z]+(?:-[a-z]+)*)*)/g;

/**
 * Reads `sounding-ignore` comments. One covers its own line, or the next that has text when it
 * stands alone, or the whole code block that opens there. Without rule names it covers every rule.
 */
export function silencer(
  lines: Lines,
  codeBlocks: readonly Span[] = [],
): (rule: string, line: number) => boolean {
  const ranges: { from: number; to: number; rules: string[] }[] = [];
  for (const match of lines.source.includes('sounding-') ? lines.source.matchAll(directive) : []) {
    const { index } = match;
    const isExample = lines.source[index - 1] === '`' || within(codeBlocks, index);
    if (isExample) continue;
    const line = lines.at(index);
    const rules = match[2]?.match(/[a-z-]+/g) ?? [];
    if (match[1] === 'ignore-end') {
      const open = ranges.findLast(({ from, to }) => from > 0 && to === Infinity);
      if (open) open.to = line;
    } else if (match[1] === 'ignore') {
      const standsAlone = lines.source.slice(lines.start(line), index).trim() === '';
      const ahead = lines.source.slice(lines.end(line)).search(/\S|$/);
      const next = lines.at(lines.end(line) + ahead);
      const block = codeBlocks.find(({ start }) => start === lines.start(next));
      const last = block ? lines.at(block.end) : next;
      ranges.push({ from: line, to: standsAlone ? last : line, rules });
    } else {
      ranges.push({ from: match[1] === 'ignore-file' ? 0 : line, to: Infinity, rules });
    }
  }
  return (rule, line) =>
    ranges.some(
      ({ from, to, rules }) =>
        from <= line && line <= to && (rules.length === 0 || rules.includes(rule)),
    );
}
