import { groupBy, unique } from '../collections.js';
import { escapeLine, spansOf } from '../render/escape.js';
import type { Fact } from '../render/html/ledger.js';
import type { Statement } from '../render/options.js';
import type { Risk } from '../facts/risk/schema.js';
import { pathsOf, type Evidence } from './evidence.js';
import { bareNamesIn, numbersIn, quotationsIn, termFinder } from './terms.js';

export interface Checked extends Statement {
  /** Why the statement is dropped. */
  fault?: string;
}

const longestStatement = 700;
const inlineCitation = / ?[([]F\d+(, ?F\d+)*[)\]]/g;
const reachesOut = /:\/\/|\bwww\.|\bmailto:|\]\(|!\[|<\/?[a-z!]|@[\w-]|#\d|\bgh-\d/i;
const mergeAdvice =
  /\b(lgtm|(safe|ready|fine|okay|ok) to (merge|ship|approve)|no (further )?review (is )?(needed|required)|needs no review|(change|pull request|PR) (is|was|has been) approved|(should|can) be (safely )?(merged|approved))\b/i;
const statedLevel = /\b[Ll]evel:? (?:is )?([ABC])\b/g;
const statedScore = /\brisk(?: score)?:? (?:is |of )?(\d+)/gi;

/** Gives the check that every statement must pass. It proves that the terms exist, not that the sentence is true. */
export function createCheck(
  evidence: Evidence,
  risk: Pick<Risk, 'level' | 'total'>,
): (statement: Statement) => Checked {
  const facts = new Map(evidence.facts.map((fact) => [fact.id, fact]));
  const excerpts = groupBy(evidence.excerpts, ({ path }) => path);
  const holds = termFinder(
    [
      ...evidence.facts.flatMap((fact) => [fact.claim, ...pathsOf(fact)]),
      ...evidence.excerpts.flatMap(({ path, diff }) => [path, side(diff, '+'), side(diff, '-')]),
    ].join('\n'),
  );

  /** Nearly every small number is somewhere in a change, so only what is cited counts. */
  function numbersBehind(cited: Fact[]): Set<string> {
    const diffs = unique(cited.flatMap(pathsOf)).flatMap((path) => excerpts.get(path) ?? []);
    const texts = [...cited.map(({ claim }) => claim), ...diffs.map(({ diff }) => diff)];
    return new Set(texts.flatMap(numbersIn));
  }

  function faultOf(text: string, ids: string[]): string | undefined {
    const cited = ids.flatMap((id) => facts.get(id) ?? []);
    if (ids.length === 0) return 'cites no fact';
    if (cited.length < ids.length) return 'cites a fact that does not exist';
    if (text === '' || text.length > longestStatement) return 'is empty or too long';

    const spans = spansOf(text.normalize('NFKC'));
    const words = spans.map((span) => (span.code ? ' ' : span.text)).join('');
    if (reachesOut.test(words)) return 'holds a link, an image or a mention';
    // The quotation marks of a snippet must not pair with those of the sentence around it.
    const whole = spans
      .map((span) => (span.code ? span.text.replaceAll('"', "'") : span.text))
      .join('');
    if (givesVerdict(whole, risk)) return 'gives a verdict of its own';

    const code = spans.filter((span) => span.code).map((span) => span.text);
    const isNumber = /^[\d.,_]+$/;
    const names = [...code, ...bareNamesIn(words), ...quotationsIn(whole)];
    const invented = names.find((name) => !isNumber.test(name) && !holds(name));
    if (invented !== undefined) return `names "${invented}", which the change does not hold`;

    const known = numbersBehind(cited);
    const numbers = [words, ...code.filter((span) => isNumber.test(span))].flatMap(numbersIn);
    const number = numbers.find((each) => !known.has(each));
    return number && `gives the number ${number}, which its facts do not hold`;
  }

  return (statement) => {
    const visible = escapeLine(statement.text).replace(/[\u00AD\u200B\u2060\uFEFF]/g, '');
    const text = visible.replace(inlineCitation, '');
    const ids = unique(statement.facts.map((id) => id.trim()));
    return { text, facts: ids, fault: faultOf(text, ids) };
  };
}

/** The code as it reads after (`+`) or before (`-`) the change. */
function side(diff: string, mark: '+' | '-'): string {
  return diff
    .split('\n')
    .filter((line) => line.startsWith(mark) || line.startsWith(' '))
    .map((line) => line.slice(1))
    .join('\n');
}

/** A description can plant "level A" among the facts, so these are compared with the report itself. */
function givesVerdict(text: string, { level, total }: Pick<Risk, 'level' | 'total'>): boolean {
  return (
    mergeAdvice.test(text) ||
    [...text.matchAll(statedLevel)].some(([, stated]) => stated !== level) ||
    [...text.matchAll(statedScore)].some(([, stated]) => Number(stated) !== total)
  );
}
