import { readTimeline } from '../../git-tools/archaeology/timeline.js';
import { timelineView } from '../../git-tools/archaeology/view.js';
import { findRevision } from '../../change/revisions.js';
import { withGit } from '../../git/git.js';
import { fromRoot, type Call } from '../options.js';
import { printRedacted, renderForTerminal, type ToolFlags } from './present.js';

interface Flags extends ToolFlags {
  ref: string;
  all?: boolean;
}

export async function run({ terminal, repo, flags, args }: Call<Flags>): Promise<void> {
  const timeline = await withGit(repo, async (git) => {
    const { commit } = await findRevision(git, flags.ref, {});
    return readTimeline(git, commit, args[0] ?? '', (path) => fromRoot(git.root, repo, path));
  });
  if (flags.format === 'json') printRedacted(terminal, timeline);
  else terminal.print(renderForTerminal(terminal, 'history', timelineView(timeline, flags.all)));
}
