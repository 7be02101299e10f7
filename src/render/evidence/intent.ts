import { unique } from '../../collections.js';
import type { Intent } from '../../report/intent-schema.js';
import type { Report } from '../../report/schema.js';
import { truncate } from '../../text/phrases.js';

/** Something that an author wrote, and where. */
export interface Quote {
  text: string;
  /** Absent for the description of a pull request or patch. */
  commit?: string;
}

const trailer = /^([\w-]+-by|change-id|refs?|see( also)?|cc):/i;
const bareReference =
  /^(this )?((close|fix|resolve)[sd]?|fixe[sd]|related( to)?|refs?|see)?:?\s*([\w./-]*#\d+|https?:\S+)[\s\W\d]*$/i;
const scaffolding = /^(#{1,6} |[-*] \[[ xX]\]|\||<|!\[|>|[-=*_]{3,}$|\*\*[^*]+\*\*:?$)/;
const reasonWord =
  /\b(because|so that|in order to|instead of|rather than|to (avoid|prevent|ensure|allow)|otherwise|the reason)\b/i;
const alternativeWord = /\b(instead of|rather than|alternative(ly|s)?|considered)\b/i;

/** The running text of a description, without a template's headings and boxes, code or trailers. */
function paragraphsOf(body: string): string[] {
  const lines = body
    .slice(0, 20_000)
    .replace(/^ *(```|~~~)[^]*?(^ *\1|$(?![^]))/gm, '')
    .replace(/\[([^[\]\n]+)\]\([^()\s]+\)/g, '$1')
    .split('\n')
    .map((line) => line.trim())
    .map((line) =>
      [trailer, bareReference, scaffolding].some((kind) => kind.test(line)) ? '' : line,
    )
    .map((line) => line.replace(/^[-*] /, '\n').replace(/\*\*(\w[^*]*)\*\*/g, '$1'));
  return lines
    .join('\n')
    .split(/\n{2,}/)
    .map((paragraph) => paragraph.replace(/\s+/g, ' ').trim())
    .filter((paragraph) => paragraph.split(' ').length >= 4 || /\p{Lo}{8}/u.test(paragraph));
}

function sentencesOf(paragraph: string): string[] {
  return paragraph.split(/(?<=[.!?])(?<!\b(?:e\.g|i\.e|vs)\.) (?=[\p{Lu}`])/u);
}

function paragraphs(intent: Intent): Quote[] {
  const described = intent.pull !== undefined || intent.commits.length === 0;
  const own = described ? paragraphsOf(intent.body).map((text) => ({ text })) : [];
  const committed = intent.commits.flatMap(({ id, body }) =>
    paragraphsOf(body).map((text) => ({ text, commit: id.slice(0, 7) })),
  );
  // A squashed commit lists the subjects that it replaces, which give no reason.
  return [...own, ...committed].filter(
    ({ text }) => text !== intent.title && !/^\w+(\([^)]*\))?!?: /.test(text),
  );
}

/** The opening of what the author says the change is for. */
export function statedPurpose(intent: Intent): Quote | undefined {
  const [first] = paragraphs(intent);
  if (!first) return undefined;
  const [opening = '', ...rest] = sentencesOf(first.text);
  let text = opening;
  for (const sentence of rest) {
    if (text.length + sentence.length > 420) break;
    text += ` ${sentence}`;
  }
  return { ...first, text: truncate(text, 480) };
}

export interface StatedDecision extends Quote {
  /** The sentence up to the word that starts its reason, and the rest. */
  choice: string;
  reason: string;
  namesAlternative: boolean;
}

/** The sentences in which an author gives a reason. */
export function statedDecisions(intent: Intent): StatedDecision[] {
  const found = new Map<string, StatedDecision>();
  for (const paragraph of paragraphs(intent)) {
    for (const text of sentencesOf(paragraph.text)) {
      const at = text.search(reasonWord);
      if (at < 0 || text.length > 400 || text.endsWith(':') || found.has(text)) continue;
      const splits = at > 12 && text.slice(0, at).split('`').length % 2 === 1;
      found.set(text, {
        ...paragraph,
        text,
        choice: splits ? text.slice(0, at).replace(/[\s,;(]+$/, '') : intent.title,
        reason: splits ? text.slice(at) : text,
        namesAlternative: alternativeWord.test(text),
      });
    }
  }
  return [...found.values()].slice(0, 5);
}

/** A branch name or "uncommitted changes" says less than the first concept does. */
export function titleOf({ intent, change, concepts }: Report): string {
  const isBare = intent.title === '' || intent.title === change.label;
  return truncate(isBare ? (concepts[0]?.name ?? change.label) : intent.title, 160);
}

export function authorsOf({ pull, commits }: Intent): string[] {
  return pull ? [pull.author] : unique(commits.map((commit) => commit.author));
}

/** From the commits, so that a document does not change from one day to the next. */
export function datesOf({ commits }: Intent): { first?: string; last?: string } {
  const days = unique(commits.map((commit) => commit.date.slice(0, 10))).sort();
  return { first: days.length > 1 ? days[0] : undefined, last: days.at(-1) };
}

/** Review threads with their first and last comments, open ones first. */
export function threadsOf({ pull }: Intent) {
  const threads = (pull?.threads ?? []).flatMap(({ path, resolved, comments }) => {
    const [opening, ...replies] = comments.map(({ author, body }) => ({
      author,
      text: truncate(paragraphsOf(body).join(' ') || body, 240),
    }));
    return opening ? [{ path, resolved, opening, closing: replies.at(-1) }] : [];
  });
  return threads.toSorted((a, b) => Number(a.resolved) - Number(b.resolved));
}
