import { proseSections, type ProseSection } from '../../render/options.js';
import { modelFrom } from '../../narration/model.js';
import type { Narration } from '../../narration/narrate.js';
import type { Topic } from '../../narration/topics.js';
import { cacheFolderOf } from '../../report/assemble.js';
import type { Report } from '../../report/schema.js';
import type { Level } from '../../facts/risk/schema.js';
import type { Environment } from '../../system/environment.js';
import type { OpenChange } from '../change/open-change.js';

export type { Narration };

/** A `Job` is one of these. */
export interface NarrateOptions {
  env?: Environment;
  cache?: boolean | string;
  lang?: string;
  log?: (message: string) => void;
  progress?: (message: string) => void;
}

export interface Wording {
  /** Without a type prefix. */
  subject?: string;
  /** Plain sentences, with code in backticks. */
  body: string[];
  /** The model, its tokens and what was dropped; or why there is no wording. */
  note: string;
}

/** Every section that a document of this depth has a place for. */
export function sectionsAt(level: Level): ProseSection[] {
  return proseSections.filter((section) => section !== 'adrOptions' || level === 'C');
}

/** The `prose` of a document. With no model or no change there is none, and nothing is sent. */
export async function narrateChange(
  { git, change }: OpenChange,
  report: Report,
  options: NarrateOptions,
  topics: readonly Topic[] = sectionsAt(report.risk.level),
): Promise<Narration | undefined> {
  const model = modelFrom(options.env ?? {}, options.lang);
  if (!model || report.files.length === 0) return undefined;
  options.progress?.(`Asking ${model.name}`);
  const { narrate } = await import('../../narration/narrate.js');
  const cacheFolder = cacheFolderOf(git, options.cache);
  const narration = await narrate({ model, report, change, topics, cacheFolder });
  for (const line of narration.log) options.log?.(line);
  return narration;
}

const longestSubject = 72;
/** A commit message is not Markdown: there, backticks do not stop a mention or a closing keyword. */
const reference = /@[\w-]|#\d|\bgh-\d|:\/\//i;

/** A model's words for a commit message or a pull request. */
export async function wordChange(
  opened: OpenChange,
  report: Report,
  purpose: 'commit' | 'pull',
  options: NarrateOptions,
): Promise<Wording | undefined> {
  const bodyTopic = purpose === 'commit' ? 'commitBody' : 'pullBody';
  const narration = await narrateChange(opened, report, options, ['subject', bodyTopic]);
  if (!narration) return undefined;
  const { sections, log, note } = narration;

  function sentences(topic: Topic): string[] {
    return (sections[topic] ?? []).map(({ text }) => text).filter((text) => !reference.test(text));
  }

  const subject = sentences('subject')
    .map((text) => text.replace(/^[a-z]+(\([^)]*\))?!?: /, '').replace(/\.$/, ''))
    .find((text) => text !== '' && text.length <= longestSubject);
  return { subject, body: sentences(bodyTopic), note: log[0] ?? note };
}
