import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { projectRoot } from './cli.js';

const markdown = new MarkdownIt({ html: true });

export function diagramsIn(text) {
  const fences = markdown.parse(text, {}).filter((token) => token.info === 'mermaid');
  return fences.map((token) => token.content);
}

/** The diagrams that Mermaid's own parser refuses. */
export function refusedDiagrams(sources) {
  const parser = join(projectRoot, 'test/support/mermaid-parser.js');
  const options = { input: JSON.stringify(sources), maxBuffer: Infinity };
  const complaints = JSON.parse(execFileSync(process.execPath, [parser], options).toString());
  return sources
    .map((source, index) => ({ source, complaint: complaints[index] }))
    .filter(({ complaint }) => complaint !== null);
}
