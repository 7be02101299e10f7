import { createInterface } from 'node:readline';
import type { Verdict } from '../../git-tools/bisect/bisect.js';
import { escapeLine } from '../../render/escape.js';
import { InputError } from '../../errors.js';
import { withGit, type Git } from '../../git/git.js';
import type { Commit } from '../../git/log.js';
import { runBisect, type Bisection, type ShownTrial } from '../../jobs/git/bisect.js';
import { redact } from '../../secrets/secrets.js';
import { count, truncate } from '../../text/phrases.js';
import { cacheOf, type CacheFlags } from '../cache-options.js';
import type { Call } from '../options.js';
import type { Terminal } from '../terminal.js';
import { printRedacted, renderForTerminal, unlessInterrupted, type ToolFlags } from './present.js';

interface Flags extends ToolFlags, CacheFlags {
  good: string;
  bad: string;
  run?: string;
  setup?: string;
  timeout?: number;
}

const verdicts = ['good', 'bad', 'skip'] as const;
const roles = { good: 'the good end', bad: 'the bad end', fork: 'where the ends part' };

export async function run({ terminal, repo, flags }: Call<Flags>): Promise<void> {
  if (flags.run?.trim() === '')
    throw new InputError('--run is empty. Give a command, or leave it out to be asked.');
  if (flags.setup?.trim() === '')
    throw new InputError('--setup is empty. Give a command, or leave it out.');
  const result = await unlessInterrupted(terminal, (signal) =>
    withGit(repo, (git) =>
      runBisect(git, {
        ...flags,
        judge: flags.run ?? openGuide(terminal, git, signal),
        onVerdict: (trial, verdict) => terminal.warn(`${verdict.padEnd(4)} ${describe(trial)}`),
        env: terminal.env,
        timeoutMs: flags.timeout && flags.timeout * 1000,
        cache: cacheOf(flags, terminal),
        signal,
      }),
    ),
  );
  if (!result) return;
  if (!result.culprit) terminal.exitCode = 1;
  if (flags.format === 'json') printRedacted(terminal, result);
  else terminal.print(renderForTerminal(terminal, 'bisect', viewOf(result)));
}

function describe({ commit, role, suspects = 0 }: ShownTrial): string {
  const standing = role ? roles[role] : count(suspects, 'suspect');
  return `${commit.id.slice(0, 7)} ${truncate(escapeLine(redact(commit.subject)), 72)} (${standing})`;
}

/** Reads answers from one stream for the whole search, so that piped ones work too. */
function openGuide(terminal: Terminal, git: Git, signal: AbortSignal) {
  const lines = createInterface({ input: terminal.streams.stdin, terminal: false, signal });
  git.onClose(() => lines.close());
  const answers = lines[Symbol.asyncIterator]();

  return async function ask(trial: ShownTrial): Promise<Verdict> {
    const { author, date } = trial.commit;
    terminal.warn(
      `\n${describe(trial)}\nby ${escapeLine(author)} on ${date.slice(0, 10)}, checked out in ${trial.folder}`,
    );
    if (trial.differs.length > 0) {
      const differs = truncate(escapeLine(trial.differs.join(', ')), 200);
      terminal.warn(`Its dependencies differ from those installed there: ${differs}.`);
    }
    for (;;) {
      terminal.warn('Is it [g]ood or [b]ad? Or [s]kip it, or [q]uit.');
      const next = await answers.next();
      const answer = next.done ? 'quit' : next.value.trim().toLowerCase();
      const verdict = verdicts.find((each) => answer !== '' && each.startsWith(answer));
      if (verdict) return verdict;
      if (/^q(uit)?$/.test(answer)) {
        throw new InputError(
          'The search ended without an answer, and changed nothing. --run CMD answers by itself.',
        );
      }
    }
  };
}

function viewOf({ culprit, suspects, trials, borrowed }: Bisection): object {
  function short(commit: Commit): object {
    return { ...commit, id: commit.id.slice(0, 7), day: commit.date.slice(0, 10) };
  }
  const { before = '', after = '' } = culprit?.symbols[0]?.snippet ?? {};
  const edit = [before && before.replace(/^/gm, '- '), after && after.replace(/^/gm, '+ ')];
  return {
    trials: trials.length,
    borrowed: borrowed && { ...borrowed, commit: borrowed.commit.slice(0, 7) },
    suspects: suspects.map(short),
    culprit: culprit && {
      ...short(culprit),
      paths: culprit.files.map(({ path }) => path),
      edit: edit.filter(Boolean).join('\n'),
    },
  };
}
