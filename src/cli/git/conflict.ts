import { applyResolution, stateOf } from '../../git-tools/conflict/work-file.js';
import { escapeLine } from '../../render/escape.js';
import { withGit, type Git } from '../../git/git.js';
import { conflictView, readConflicts } from '../../jobs/git/conflicts.js';
import { fromRoot, type Call } from '../options.js';
import { printRedacted, renderForTerminal, showBeforeAsking, type ToolFlags } from './present.js';

export function run(call: Call<ToolFlags>): Promise<void> {
  return withGit(call.repo, (git) => walk(call, git));
}

async function walk(call: Call<ToolFlags>, git: Git): Promise<void> {
  const { terminal, repo, flags, args } = call;
  const paths = args.map((path) => fromRoot(git.root, repo, path));
  const { operation, explained } = await readConflicts(git, paths);
  const kind = operation?.kind;
  const opening = { kind, files: explained.length, theirs: operation?.theirs.slice(0, 7) };
  if (flags.format === 'text')
    terminal.print(renderForTerminal(terminal, 'conflict-opening', opening));

  const conflicts = [];
  for (const file of explained) {
    const { conflict } = file;
    const state = await stateOf(git.root, file);
    const view = { ...conflictView(conflict), state };
    showBeforeAsking(call, `\n${renderForTerminal(terminal, 'conflict-file', view)}`);
    const isOffered = conflict.mechanical && state === 'untouched' && !flags.dryRun;
    const applied =
      isOffered &&
      (flags.yes ?? (await terminal.confirm(`Apply this to ${escapeLine(conflict.path)}?`)));
    if (applied) await applyResolution(git.root, file);
    conflicts.push({ ...conflict, state, applied });
  }

  if (flags.format === 'json')
    return printRedacted(terminal, { operation: kind ?? null, conflicts });
  if (conflicts.length === 0) return;
  const open = conflicts.filter(({ applied, state }) => !applied && state !== 'settled');
  const closing = {
    kind,
    applied: conflicts.filter(({ applied }) => applied).map(({ path }) => path),
    offered: open.filter(({ mechanical, state }) => mechanical && state === 'untouched').length,
    open: open.length,
  };
  terminal.print(`\n${renderForTerminal(terminal, 'conflict-closing', closing)}`);
}
