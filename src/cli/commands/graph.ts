import type { Command } from 'commander';
import { readGraph, type RepositoryGraph } from '../../jobs/graph/graph.js';
import { readingOptions, withCacheOptions, type CacheFlags } from '../cache-options.js';
import { formatOption, repoOf } from '../options.js';
import type { Terminal } from '../terminal.js';

export function register(program: Command, terminal: Terminal): void {
  withCacheOptions(program.command('graph'))
    .description('list the imports between tracked files')
    .argument('[ref]', 'the commit to read', 'HEAD')
    .addOption(formatOption('tsv', 'json', 'mermaid'))
    .action(async (ref: string, flags: CacheFlags & { format: string }, command: Command) => {
      const options = readingOptions(flags, terminal);
      const graph = await readGraph(repoOf(command, terminal), ref, options);
      if (flags.format === 'json') return terminal.printJson(graph);
      for (const { path, reason } of graph.skipped)
        terminal.warn(`skipped: ${JSON.stringify(path ?? '')} ${reason}`);
      if (flags.format === 'mermaid')
        terminal.print((await import('../../render/comment/graph-diagram.js')).graphDiagram(graph));
      else if (graph.edges.length > 0) terminal.print(asTsv(graph));
    });
}

/** A path that holds a tab or line end is quoted, as git does. */
function asTsv({ edges }: RepositoryGraph): string {
  function cell(path: string): string {
    return /[\u0000-\u001f]/.test(path) ? JSON.stringify(path) : path;
  }
  return edges.map(({ from, to }) => `${cell(from)}\t${cell(to)}`).join('\n');
}
