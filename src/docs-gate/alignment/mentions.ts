import type { Page } from '../page/page.js';
import { within, type Span } from '../page/spans.js';
import { escapePattern } from '../../text/pattern.js';
import { isDistinctive, isSymbol, wordPattern, type Name } from './names.js';

const pastTense =
  /\b(removed|renamed|deprecated|replaced|replaces|no longer|formerly|previously|used to be|legacy|dropped|superseded|obsolete|(before|until|prior to) v(ersion )?\d)|삭제되|제거되|더 이상/i;
const historyHeading =
  /\b(migrat(ing|e) (from|to)|migration(?!s)|upgrad(e|ing)|change ?log|breaking changes?|deprecat|release notes|what's new|removed)|^\[?v?\d+\.\d+\.\d+/i;

/** Offsets at which a page speaks of the name. */
export function mentionsOf(page: Page, name: Name): number[] {
  const { contract, word, owner, distinctive } = name;
  if (owner && !wordPattern(owner).test(page.text)) return [];
  if (isSymbol(contract) && !owner && isForeign(page, word)) return [];

  return [...page.text.matchAll(name.pattern)]
    .map(({ index }) => index)
    .filter((at) => {
      if (within(page.literals.comments, at) || within(page.links, at)) return false;
      const span = within(page.literals.code, at);
      const isCode = Boolean(span ?? within(page.codeBlocks, at));
      if (owner && page.text.endsWith(`${owner.toLowerCase()}.`, at)) return isCode;
      if (owner && page.text.endsWith(`${owner}.`, at)) return true;
      // In prose, a name in one case that has no underscore or dash may be a product or a phrase.
      if (distinctive)
        return isCode || (page.prose[at] !== ' ' && /^[a-z]+[A-Z]|_|^[-/]/.test(word));
      if (contract.kind === 'flag') return isCode;
      if (span) return isWholeSpan(page.textOf(span), word);
      const line = page.lines.text(page.lines.at(at));
      if (contract.kind === 'env') return isCode;
      return isCode && isSymbol(contract) && /^\s*(import|from)\b/.test(line);
    })
    .filter((at) => contract.kind !== 'flag' || !isOtherCommand(page, at));
}

function isWholeSpan(span: string, word: string): boolean {
  const code = span.replace(/^`+ ?| ?`+$/g, '');
  return new RegExp(`^(new |<|\\.)?${escapePattern(word)}(\\(.*\\)| ?/?>|[=:].*)?$`).test(code);
}

/** A flag given to a well-known tool is that tool's. */
function isOtherCommand(page: Page, at: number): boolean {
  const before = page.text.slice(page.lines.start(page.lines.at(at)), at);
  return /(^|[`$|&;] *)(sudo )?(git|docker|curl|kubectl|brew|apt(-get)?|(npm|pnpm|yarn|pip|cargo) (install|add|i|build|test)) [^`|&;]*$/.test(
    before.replace(/docker run.*/, ''),
  );
}

/** An example that declares the name itself, or takes it from the runtime, means something else by it. */
function isForeign(page: Page, word: string): boolean {
  const name = escapePattern(word);
  const declared = new RegExp(
    `\\b(const|let|var) ${name} *=|\\b(function|def|func|fn) ${name}\\b.*[{:]$`,
    'm',
  );
  const builtIn = new RegExp(`import .*\\b${name}\\b.* from ['"](node:|react['"]|fs|path)`);
  const isTitled = page.headings.some(({ title }) => title.includes(word));
  return builtIn.test(page.text) || (!isTitled && declared.test(page.text));
}

/** Offsets at which the sections that mention a contract name one of its parameters or props. */
export function memberMentions(page: Page, mentions: readonly number[], member: string): number[] {
  const sections = mentions.map((at) => sectionAt(page, at));
  return [...page.text.matchAll(wordPattern(member))]
    .map(({ index }) => index)
    .filter((at) => within(sections, at))
    .filter((at) => {
      const span = within(page.literals.code, at);
      const line = page.lines.at(at);
      const isBeside = mentions.some((mention) => mention < at && page.lines.at(mention) === line);
      if (span) return isBeside || isWholeSpan(page.textOf(span), member);
      const block = within(page.codeBlocks, at);
      if (!block || !mentions.some((mention) => within([block], mention))) return false;
      const end = at + member.length;
      const isKey = /^\??\s*[:=](?!=)/.test(page.text.slice(end, end + 4));
      return isKey && (isBeside || isDistinctive(member));
    });
}

/** From the heading above `at` to the next one that is not under it. */
export function sectionAt(page: Page, at: number): Span {
  const heading = page.headings.findLast(({ start }) => start <= at);
  const isOwn = heading !== undefined && at < heading.end;
  const next = page.headings.find(
    ({ start, level }) => start > at && (!isOwn || level <= heading.level),
  );
  return { start: heading?.start ?? 0, end: next?.start ?? page.text.length };
}

/** Whether the page tells of the name's removal, which is no reason to update it. */
export function isHistorical(page: Page, at: number, successor?: string): boolean {
  const number = page.lines.at(at);
  const line = page.lines.text(number);
  if (pastTense.test(page.prose.slice(page.lines.start(number), page.lines.end(number))))
    return true;
  if (successor && wordPattern(successor).test(line)) return true;
  const diffs = page.fences.filter(({ tag }) => tag === 'diff');
  if (within(diffs, at)) return line.startsWith('-');
  let level = Infinity;
  for (const heading of page.headings.filter(({ start }) => start <= at).reverse()) {
    if (heading.level >= level) continue;
    if (historyHeading.test(heading.title)) return true;
    level = heading.level;
  }
  return false;
}
