import { readTimeline } from '../../git-tools/archaeology/timeline.js';
import { timelineView } from '../../git-tools/archaeology/view.js';
import { findRevision } from '../../change/revisions.js';
import { withGit } from '../../git/git.js';
import type { Terminal } from '../terminal.js';
import { fromRoot } from './paths.js';
import { printRedacted, renderForTerminal, type FormatFlags } from './present.js';

interface Flags extends FormatFlags {
  ref: string;
  all?: boolean;
}

export async function run(
  terminal: Terminal,
  repo: string,
  flags: Flags,
  [asked = '']: string[],
): Promise<void> {
  const timeline = await withGit(repo, async (git) => {
    const { commit } = await findRevision(git, flags.ref, {});
    return readTimeline(git, commit, asked, (path) => fromRoot(git, repo, path));
  });
  if (flags.format === 'json') printRedacted(terminal, timeline);
  else terminal.print(renderForTerminal(terminal, 'history', timelineView(timeline, flags.all)));
}
