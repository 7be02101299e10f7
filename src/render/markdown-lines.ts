/** Rewrites the lines that are not in a fenced block. `undefined` drops a line. */
export function mapOutsideFences(
  markdown: string,
  rewrite: (line: string, previous: string | undefined) => string | undefined,
): string {
  const lines: string[] = [];
  let fence: string | undefined;
  for (const line of markdown.split('\n')) {
    if (fence) {
      lines.push(line);
      if (line.startsWith(fence)) fence = undefined;
      continue;
    }
    fence = /^(`{3,})[^`]*$/.exec(line)?.[1];
    const rewritten = fence ? line : rewrite(line, lines.at(-1));
    if (rewritten !== undefined) lines.push(rewritten);
  }
  return lines.join('\n');
}
