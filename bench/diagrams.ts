// Gives every diagram of each repository's last changes to Mermaid's own parser.
// Usage: npx tsx bench/diagrams.ts [--changes 100] REPOSITORY...
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { renderComment } from '../src/render/comment/comment.js';
import { renderDocument, renderFiles } from '../src/render/documents.js';
import { messageOf } from '../src/errors.js';
import { analyze } from '../src/jobs/analyze/analyze.js';
import { withChange } from '../src/jobs/change/open-change.js';
import { diagramsIn, refusedDiagrams } from '../test/support/mermaid.js';
import { scratchFolder } from '../test/support/repository.js';

const { values, positionals } = parseArgs({
  options: { changes: { type: 'string', default: '100' } },
  allowPositionals: true,
});

/** Every document is written, and the record at its deepest level, whatever the score. */
function diagramsOf(repo: string, target: string, cache: string) {
  return withChange({ repo, target }, async (opened) => {
    const report = await analyze(opened, { cache });
    const files = await renderFiles(report, opened.change, { level: 'C' });
    const texts = [
      ...files.filter(({ name }) => name.endsWith('.md')).map(({ content }) => content),
      renderDocument('impact', report, { audience: 'customer' }),
      renderComment(report),
    ];
    return new Set(texts.flatMap(diagramsIn));
  });
}

console.log(['repository', 'changes', 'failed', 'diagrams', 'refused'].join('\t'));
for (const repo of positionals) {
  // Dependency bumps would fill the sample and draw next to nothing.
  const log = [
    'log',
    '--first-parent',
    '--format=%H',
    '--perl-regexp',
    '--author=^(?!.*(\\[bot\\]|github-actions))',
  ];
  const listing = execFileSync('git', [...log, `--max-count=${values.changes}`], { cwd: repo });
  const commits = listing.toString().trim().split('\n');
  const cache = scratchFolder();
  const diagrams: string[] = [];
  let failed = 0;
  for (const commit of commits) {
    try {
      diagrams.push(...(await diagramsOf(repo, commit, cache)));
    } catch (error) {
      failed += 1;
      console.error(`${commit}: ${messageOf(error)}`);
    }
  }
  rmSync(cache, { recursive: true });

  const refused = refusedDiagrams(diagrams);
  for (const { source, complaint } of refused) console.error(`${complaint}\n${source}`);
  console.log([basename(repo), commits.length, failed, diagrams.length, refused.length].join('\t'));
  if (failed + refused.length > 0) process.exitCode = 1;
}
