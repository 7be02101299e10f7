import { audiences } from '../../config/sections/documents.js';
import { renderDocsReply } from '../../render/docs-section.js';
import {
  documentOptions,
  renderDocument,
  type DocumentId,
  type DocumentOptions,
} from '../../render/documents.js';
import { loadTemplateOverrides, renderTemplate } from '../../render/templates.js';
import { InputError } from '../../errors.js';
import { levels } from '../../facts/risk/schema.js';
import { list } from '../../text/phrases.js';
import { checkDocs, fixDocs } from '../docs/docs.js';
import { narrateChange, sectionsAt } from '../analyze/narrate.js';
import { withPullChange } from '../change/open-pull.js';
import { commitToPull } from '../change/pull-commit.js';
import { commitRecord } from '../review/record.js';
import { reviewPull } from '../review/review.js';
import type { CommandCall, CommentCommand } from './command.js';

const reading = { on: 'pull', writes: false } as const;
const writing = { on: 'pull', writes: true } as const;

export const reviewCommands: CommentCommand[] = [
  { ...reading, name: 'review', summary: 'Review the pull request again.', run: review },
  {
    ...reading,
    name: 'spec',
    arguments: '[A|B|C]',
    summary: 'Post the design record, at its own level or the one given.',
    run: (call) => documentReply(call, 'record', { level: choice(call, levels) }),
  },
  {
    ...reading,
    name: 'impact',
    arguments: '[customer]',
    summary: 'Post the architecture impact, for engineers or for customers.',
    run: (call) => documentReply(call, 'impact', { audience: choice(call, audiences) }),
  },
  {
    ...reading,
    name: 'analysis',
    summary: 'Post the change analysis.',
    run: (call) => documentReply(call, 'analysis'),
  },
  {
    ...reading,
    name: 'explain',
    summary: 'Post the explanation.',
    run: (call) => documentReply(call, 'explanation'),
  },
  {
    ...reading,
    name: 'docs',
    summary: 'List what the change breaks or leaves stale in the docs.',
    run: docs,
  },
  {
    ...writing,
    name: 'docs fix',
    summary: 'Commit the docs fixes that need no judgment.',
    run: docsFix,
  },
  {
    ...writing,
    name: 'record',
    summary: 'Commit the design record and the impact document.',
    run: record,
  },
];

function choice<Word extends string>(
  { args }: CommandCall,
  words: readonly Word[],
): Word | undefined {
  if (args.length === 0) return undefined;
  const word = words.find((each) => each.toLowerCase() === args.join(' ').toLowerCase());
  if (word) return word;
  throw new InputError(`Give ${list([...words, 'nothing'], Infinity, 'or')} after it.`);
}

async function review({ job, number }: CommandCall): Promise<undefined> {
  // Anybody may ask for a review, so it commits nothing.
  const { delivery } = await reviewPull(job, { number, requested: true, commitRecord: false });
  for (const problem of delivery.problems()) job.log?.(problem);
  return undefined;
}

function documentReply(
  call: CommandCall,
  id: DocumentId,
  { level, audience }: DocumentOptions = {},
): Promise<string> {
  return call.withReport(async ({ opened, report }) => {
    const options = await documentOptions(opened);
    const sections = sectionsAt(level ?? report.risk.level);
    const prose = await narrateChange(opened, report, call.job, sections);
    const asked = { prose, level, audience: audience ?? options.audience };
    return renderDocument(id, report, { ...options, ...asked, alone: true });
  });
}

async function docs(call: CommandCall): Promise<string> {
  const pull = await call.pull();
  return withPullChange(call.job, pull, async (opened) => {
    const check = await checkDocs(opened, { cache: call.job.cache, pullBody: pull.body });
    return renderDocsReply(check, await loadTemplateOverrides(opened.change.trusted));
  });
}

async function docsFix(call: CommandCall): Promise<string> {
  const { job } = call;
  const pull = await call.pull();
  const view = await withPullChange(job, pull, async (opened) => {
    const fix = await fixDocs(opened, { cache: job.cache, pullBody: pull.body });
    const files = fix.files.map(({ path, mode, bytes }) => ({ path, mode, content: bytes }));
    const message = 'docs(fix): apply the fixes that need no judgment\n';
    const needed = files.length > 0;
    return {
      commit: needed ? await commitToPull(job, { pull, opened }, { files, message }) : undefined,
      paths: files.map(({ path }) => path),
      fixes: fix.fixed.length,
      remaining: fix.remaining.filter(({ severity }) => severity !== 'info').length,
      skipped: fix.skipped,
    };
  });
  await reviewOwnCommit(call, view.commit);
  return renderTemplate('commands/docs-fix', view);
}

async function record(call: CommandCall): Promise<string> {
  const made = await call.withReport(async (analysed) => {
    const prose = await narrateChange(analysed.opened, analysed.report, call.job);
    return commitRecord(call.job, analysed, prose);
  });
  await reviewOwnCommit(call, made?.commit);
  return renderTemplate('commands/record', made ?? {});
}

/** A push with a workflow's token starts no run, which would leave the new head without a check. */
async function reviewOwnCommit(call: CommandCall, commit: string | undefined): Promise<void> {
  if (!commit || call.job.github.dryRun) return;
  const announced = { ...(await call.pull()), headCommit: commit };
  const request = { number: call.number, announced, commitRecord: false, tolerateOutage: true };
  await reviewPull(call.job, request);
}
