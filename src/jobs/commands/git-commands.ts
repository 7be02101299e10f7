import { timelineView } from '../../git-tools/archaeology/view.js';
import { deepenUntil } from '../../git/deepen.js';
import { inBuildOrder, suggestSplit } from '../../render/split.js';
import { loadTemplateOverrides, renderTemplate } from '../../render/templates.js';
import { InputError } from '../../errors.js';
import { githubLimits } from '../../github/limits.js';
import { readPull, writePullBody } from '../../github/pulls.js';
import { redact } from '../../secrets/secrets.js';
import { joinPath } from '../../text/paths.js';
import { wordChange } from '../analyze/narrate.js';
import type { OpenChange } from '../change/open-change.js';
import { remoteAccess, withPullChange } from '../change/open-pull.js';
import type { CommandCall, CommentCommand } from './command.js';

const reading = { on: 'pull', writes: false } as const;

export const gitCommands: CommentCommand[] = [
  {
    name: 'describe',
    on: 'pull',
    writes: true,
    summary: "Write a summary and test plan into the pull request's body.",
    run: describe,
  },
  { ...reading, name: 'split', summary: 'Show how the change could be split.', run: split },
  {
    ...reading,
    name: 'conflicts',
    summary: 'Explain each conflict with the base branch.',
    run: conflicts,
  },
  {
    ...reading,
    name: 'history',
    arguments: '<path|symbol>',
    summary: 'Tell the history of a file or symbol.',
    run: history,
  },
];

async function reply({ change }: OpenChange, name: string, view: object): Promise<string> {
  return redact(renderTemplate(`git/${name}`, view, await loadTemplateOverrides(change.trusted)));
}

function describe({ job, number, withReport }: CommandCall): Promise<string> {
  return withReport(async ({ opened, report }) => {
    const { writePullText } = await import('../git/pull.js');
    const { spliceDescription } = await import('../../git-tools/pull/body.js');
    const given = await wordChange(opened, report, 'pull', job);
    const text = await writePullText(opened, report, { template: false, given });
    // The analysis takes a while, and the author may have been writing meanwhile.
    const pull = await readPull(job.github, number);
    const body = spliceDescription(pull.body, text.body);
    if (body.length > githubLimits.commentCharacters) {
      throw new InputError('The description would be longer than GitHub allows. Shorten it first.');
    }
    if (body !== pull.body) await writePullBody(job.github, number, body);
    const title = text.title === pull.title ? undefined : text.title;
    return reply(opened, 'described', { changed: body !== pull.body, title });
  });
}

function split({ withReport }: CommandCall): Promise<string> {
  return withReport(({ opened, report }) => {
    const series = report.concepts.length > 1 ? inBuildOrder(report.concepts) : undefined;
    return reply(opened, 'split', { parts: suggestSplit(report), series });
  });
}

async function conflicts(call: CommandCall): Promise<string> {
  const pull = await call.pull();
  const { conflictView, forecastConflicts } = await import('../git/conflicts.js');
  return withPullChange(call.job, pull, async (opened) => {
    const { conflicts: found, more } = await forecastConflicts(opened);
    return reply(opened, 'conflicts', {
      base: pull.baseBranch,
      commit: opened.change.trusted.id.slice(0, 7),
      files: found.length + more,
      conflicts: found.map(conflictView),
      mechanical: found.filter(({ mechanical }) => mechanical).length,
      more,
    });
  });
}

async function history(call: CommandCall): Promise<string> {
  const [asked] = call.args;
  if (!asked || call.args.length > 1) {
    throw new InputError('Give one path or symbol after it. Put quotes around a path with spaces.');
  }
  const { job } = call;
  const { readTimeline } = await import('../../git-tools/archaeology/timeline.js');
  return withPullChange(job, await call.pull(), async (opened) => {
    const { git, change } = opened;
    const { remote } = await remoteAccess(job);
    // A workflow's checkout is shallow, so the history is fetched first. The reply says if that failed.
    await deepenUntil(git, [change.head.id], () => Promise.resolve(undefined), { remote }).catch(
      (error: unknown) => {
        if (!(error instanceof InputError)) throw error;
      },
    );
    const name = asked.includes('/') ? joinPath(asked) : asked;
    return reply(opened, 'history', timelineView(await readTimeline(git, change.head.id, name)));
  });
}
