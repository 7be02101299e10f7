import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { withGit } from '../../git/git.js';
import { scoreCommits } from '../../jobs/score/score.js';
import { decodeText } from '../../text/decode.js';
import { readingOptions, withCacheOptions, type CacheFlags } from '../cache-options.js';
import { repoOf } from '../options.js';
import type { Terminal } from '../terminal.js';

export function register(program: Command, terminal: Terminal): void {
  withCacheOptions(program.command('score'))
    .description('print id, rubric total, level and likelihood for each commit, separated by tabs')
    .argument('[commits...]', 'the commits to score')
    .option('--stdin', 'read commits from standard input, the first word of each line')
    .action(async (named: string[], flags: CacheFlags & { stdin?: boolean }, command: Command) => {
      if (!flags.stdin && named.length === 0)
        throw new InputError('No commits to score. Name some, or pipe them in with --stdin.');
      const ids = [...named, ...(flags.stdin ? idsIn(await terminal.readInput()) : [])];
      await withGit(repoOf(command, terminal), async (git) => {
        const scores = scoreCommits(git, ids, readingOptions(flags, terminal));
        for await (const { id, total, level, likelihood } of scores) {
          terminal.print([id, total, level, likelihood].join('\t'));
        }
      });
    });
}

function idsIn(input: Buffer): string[] {
  const text = decodeText(input);
  if (text === undefined)
    throw new InputError('Standard input is not text. Give one commit id on each line.');
  return text.split(/[\r\n]/).flatMap((line) => /\S+/.exec(line)?.[0] ?? []);
}
