import { groupBy, unique } from '../../collections.js';
import type { Change } from '../../change/change.js';
import { commitTypes } from '../../config/sections/git.js';
import { renderTemplate, type TemplateOverrides } from '../../render/templates.js';
import { capped } from '../../render/evidence/capped.js';
import type { Report } from '../../report/schema.js';
import {
  breaksOf,
  byWeight,
  proposeMessage,
  sizeOf,
  type MessageRequest,
} from '../commit/message.js';
import { parseConventional, prefixOf, type Conventional } from '../commit/conventional.js';

export interface Description {
  title: string;
  summary: string[];
  /** A model wrote the summary. */
  byModel: boolean;
  size: string;
  changes: { type: string; commits: { id: string; scope?: string; subject: string }[] }[];
  testPlan: {
    command?: string;
    /** Test files that the change edits, with the cases that it adds or changes. */
    edited: { path: string; cases: string[] }[];
    /** Other test files whose imports lead to the change, nearest first. */
    reaching: string[];
    untested: string[];
  };
  breaking: string[];
  skipped: Report['skipped'];
}

export interface DescriptionRequest extends Omit<MessageRequest, 'facts' | 'files'> {
  change: Change;
  report: Report;
  /** The command that runs the repository's tests. */
  command?: string;
}

type OwnCommit = Report['intent']['commits'][number] & { parsed?: Conventional };

const sectionNames = ['summary', 'changes', 'tests', 'breaking'] as const;
export type Section = { name: (typeof sectionNames)[number]; heading: string; text: string };

const longestTitle = 69;
const typeOrder = unique(['feat', 'fix', 'perf', 'refactor', ...commitTypes]);

function rankOf(type = 'other'): number {
  return typeOrder.includes(type) ? typeOrder.indexOf(type) : typeOrder.length;
}

export function describeChange(request: DescriptionRequest): Description {
  const { change, report, command, given } = request;
  const merges = new Set(change.commits.filter((it) => it.parents.length > 1).map(({ id }) => id));
  const commits = report.intent.commits
    .filter(({ id, subject }) => !merges.has(id) && !/^(fixup|squash|amend)! /.test(subject))
    .map((commit) => ({ ...commit, parsed: parseConventional(commit.subject, commit.body) }));
  const declared = commits.flatMap(({ parsed }) => {
    if (!parsed?.breaking) return [];
    return parsed.notes.length > 0 ? parsed.notes : parsed.subject;
  });
  const breaking = unique([...breaksOf(report), ...declared]);
  const concepts = byWeight(report.concepts, change.files).map(({ name }) => name);

  return {
    title: titleOf(request, commits, breaking.length > 0),
    summary: given?.body?.length ? [...given.body] : concepts.slice(0, 3),
    byModel: Boolean(given?.body?.length),
    size: sizeOf(change.files),
    changes: [...groupBy(commits, ({ parsed }) => parsed?.type ?? 'other')]
      .sort(([a], [b]) => rankOf(a) - rankOf(b))
      .map(([type, group]) => ({
        type,
        commits: group.map(({ id, subject, parsed }) => ({
          id: id.slice(0, 7),
          scope: parsed?.scope,
          subject: parsed?.subject ?? subject,
        })),
      })),
    testPlan: { command, ...testsOf(report) },
    breaking,
    skipped: report.skipped,
  };
}

/** The author's own words where one commit leads the rest; otherwise the diff's. */
function titleOf(request: DescriptionRequest, commits: OwnCommit[], breaking: boolean): string {
  const { change, report, precedents, settings, given } = request;
  const [lead, next] = commits.toSorted((a, b) => rankOf(a.parsed?.type) - rankOf(b.parsed?.type));
  const leads = lead && (!next || rankOf(lead.parsed?.type) < rankOf(next.parsed?.type));
  if (leads) {
    const { parsed, subject } = lead;
    const title = parsed ? prefixOf({ ...parsed, breaking }) + parsed.subject : subject;
    const isAccepted = parsed ?? !settings.checkTitle;
    if (isAccepted && title.length <= longestTitle) return title;
  }
  const proposed = proposeMessage({
    files: change.files,
    facts: report,
    precedents,
    // One character is kept for a `!` that only a commit declares.
    settings: { ...settings, headerLength: Math.min(settings.headerLength, longestTitle) - 1 },
    given: { type: lead?.parsed?.type, subject: given?.subject },
  });
  const conventional = precedents.filter((it) => it.conventional).length;
  const isHabit = lead?.parsed ?? conventional >= precedents.length / 3;
  if (isHabit || settings.checkTitle) return prefixOf({ ...proposed, breaking }) + proposed.subject;
  return proposed.subject.replace(/^./, (letter) => letter.toUpperCase());
}

function testsOf({ files, tests, architecture }: Report): Description['testPlan'] {
  const cases = groupBy(
    tests.filter(({ change }) => change !== 'removed'),
    ({ path }) => path,
  );
  const edited = files
    .filter(({ kind, status }) => kind === 'test' && status !== 'deleted')
    .filter(({ path }) => cases.has(path) || architecture.reachingTests.includes(path))
    .map(({ path }) => ({ path, cases: cases.get(path)?.map(({ title }) => title) ?? [] }));
  return {
    edited,
    reaching: architecture.reachingTests.filter((path) => !edited.some((it) => it.path === path)),
    untested: architecture.testsTraced ? architecture.untested : [],
  };
}

/** Each section in Markdown. One that has nothing to say has no text. */
export function renderSections(description: Description, templates?: TemplateOverrides): Section[] {
  const view = {
    ...description,
    edited: capped(description.testPlan.edited, 10),
    breaks: capped(description.breaking, 20),
  };
  return sectionNames.map((name) => {
    const [heading = '', ...text] = renderTemplate(`git/pull-${name}`, view, templates).split('\n');
    return { name, heading, text: text.join('\n').trim() };
  });
}
