import { applyResolution, stateOf } from '../../git-tools/conflict/work-file.js';
import { escapeLine } from '../../render/escape.js';
import { withGit, type Git } from '../../git/git.js';
import { conflictView, readConflicts } from '../../jobs/git/conflicts.js';
import type { Terminal } from '../terminal.js';
import { fromRoot } from './paths.js';
import { printRedacted, renderForTerminal, showBeforeAsking, type FormatFlags } from './present.js';

interface Flags extends FormatFlags {
  yes?: boolean;
  dryRun?: boolean;
}

export function run(
  terminal: Terminal,
  repo: string,
  flags: Flags,
  typed: string[],
): Promise<void> {
  return withGit(repo, (git) =>
    walk(
      terminal,
      git,
      flags,
      typed.map((path) => fromRoot(git, repo, path)),
    ),
  );
}

async function walk(terminal: Terminal, git: Git, flags: Flags, paths: string[]): Promise<void> {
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
    showBeforeAsking(terminal, flags, `\n${renderForTerminal(terminal, 'conflict-file', view)}`);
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
