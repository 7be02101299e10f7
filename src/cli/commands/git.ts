import type { Command } from 'commander';
import { withCacheOptions } from '../cache-options.js';
import { withModelOptions } from '../model-options.js';
import { actionOf, formatOption, wholeNumber, type Call } from '../options.js';
import type { Terminal } from '../terminal.js';

const examples = `
Examples:
  sounding git commit --yes
  sounding git pr --base main
  sounding git conflict src/app.ts
  sounding git archaeology verifyToken
  sounding git bisect --good v1.4.0 --run "npm test"`;

export function register(program: Command, terminal: Terminal): void {
  const git = program
    .command('git')
    .description('commit messages, pull request text, branching, conflicts, history and bisect')
    .addHelpText('after', examples);

  /** Each mode is loaded when it runs, since most need none of the analysis. */
  function mode<Flags>(
    name: string,
    description: string,
    load: () => Promise<{ run: (call: Call<Flags>) => Promise<void> }>,
  ): Command {
    return git
      .command(name)
      .description(description)
      .addOption(formatOption('text', 'json'))
      .action(actionOf<Flags>(terminal, async (call) => (await load()).run(call)));
  }

  withModelOptions(
    mode(
      'commit',
      'propose a Conventional Commit for the staged change',
      () => import('../git/commit.js'),
    ),
  )
    .option('--type <type>', 'use this type')
    .option('--scope <scope>', 'use this scope; "" for none')
    .option('--subject <text>', 'use this subject')
    .option('-y, --yes', 'commit without asking')
    .option('--dry-run', 'only print the message');

  withModelOptions(
    mode('pr', 'write the title and description of a pull request', () => import('../git/pr.js')),
  )
    .argument('[branch]', 'the branch to describe (default: the current one)')
    .option('--base <ref>', 'compare with this instead of the default branch')
    .option('--template <path>', "fill this template instead of the repository's default")
    .option('--no-template', 'fill no template')
    .option('--create', 'offer to open the pull request on GitHub')
    .option('--draft', 'with --create, open it as a draft')
    .option('-y, --yes', 'with --create, do not ask')
    .option('--dry-run', 'only print the text');

  mode(
    'strategy',
    'score trunk-based, GitHub flow and git-flow for this repository',
    () => import('../git/strategy.js'),
  );

  mode(
    'conflict',
    'explain both sides of each conflict, and offer the mechanical resolutions',
    () => import('../git/conflict.js'),
  )
    .argument('[paths...]', 'only these files or folders')
    .option('-y, --yes', 'apply the mechanical resolutions without asking')
    .option('--dry-run', 'only explain');

  mode(
    'archaeology',
    'tell the history of a file or symbol, across renames',
    () => import('../git/archaeology.js'),
  )
    .argument('<file|symbol>', 'a path, a name, Class.method, or path:name')
    .option('--ref <ref>', 'look back from this commit', 'HEAD')
    .option('--all', 'list every commit, not only the key ones');

  withCacheOptions(
    mode(
      'bisect',
      'find the first bad commit, in a copy of the repository',
      () => import('../git/bisect.js'),
    ),
  )
    .requiredOption('--good <ref>', 'a commit without the fault')
    .option('--bad <ref>', 'a commit with it', 'HEAD')
    .option('--run <command>', 'exits 0 for good, 125 to skip, 1 to 127 for bad (default: ask)')
    .option('--setup <command>', "installs each commit's dependencies (default: borrow yours)")
    .option('--timeout <seconds>', 'count a run that takes longer as bad', wholeNumber(1))
    .option('-y, --yes', 'not needed: the search changes nothing in the repository');
}
