import type { Concept, ChangedSymbol } from '../../facts/code-schema.js';
import type { Report } from '../../report/schema.js';
import { nameOf } from '../../text/paths.js';
import { byChange, shortened } from '../../wording/concepts/phrases.js';

type Facts = Pick<Report, 'contracts' | 'symbols' | 'signals' | 'tests'>;

const token = /"[^"\n]*"|'[^'\n]*'|[\w.$]+|[<>=!&|?+*/%-]+|\s+|[^]/g;
const longestQuote = 24;

/** Imperative phrases for a concept, the best first. Later ones are shorter. */
export function subjectsOf(concept: Concept, facts: Facts): string[] {
  const { name, files, symbols } = concept;
  const [lead] = symbols;
  const edited = facts.symbols.filter(({ path }) => files.includes(path));
  const entries = (['route', 'flag'] as const).map((kind) =>
    facts.contracts.filter((it) => it.kind === kind && files.includes(it.path)),
  );
  // A name that only lists what changed says the least, so what the edit does is tried first.
  const isVague = [edited, ...entries].some(
    (items) => byChange(items.filter(({ change }) => change === 'changed')) === name,
  );
  const [only] = isVague && edited.length === 1 ? edited : [];
  return [
    ...(only ? whatItDoes(only, facts, files) : []),
    name,
    shortened(name),
    ...(lead ? [`Update \`${lead.name}\``] : []),
    `Update ${nameOf(lead?.path ?? files[0] ?? '')}`,
  ];
}

function whatItDoes(symbol: ChangedSymbol, facts: Facts, files: readonly string[]): string[] {
  const name = `\`${symbol.name}\``;
  const error = facts.signals.find((it) => it.kind === 'error' && it.symbol === symbol.name);
  const test = facts.tests.find(({ change, path }) => change === 'added' && files.includes(path));
  const behaviour = /^should (?!not )(.+)/i.exec(test?.title ?? '')?.[1];
  const swap = swapIn(symbol);
  return [
    error?.condition && `Make ${name} fail when \`${error.condition}\``,
    error && `Raise \`${error.name}\` in ${name}`,
    behaviour && `Make ${name} ${behaviour}`,
    swap && `Replace ${swap} in ${name}`,
  ].flatMap((phrase) => phrase || []);
}

/** What a one-line edit takes out and puts in, if both are short enough to quote. */
function swapIn({ snippet, added, deleted }: ChangedSymbol): string | undefined {
  if (!snippet || added !== 1 || deleted !== 1) return undefined;
  const [before = [], after = []] = [snippet.before, snippet.after].map((text) => [
    ...(text.match(token) ?? []),
  ]);
  function shareEnd(at: number): boolean {
    return before.length > 0 && before.at(at) === after.at(at);
  }
  while (shareEnd(0)) for (const side of [before, after]) side.shift();
  while (shareEnd(-1)) for (const side of [before, after]) side.pop();
  const [out, into] = [before.join('').trim(), after.join('').trim()];
  const isQuotable = [out, into].every(
    (text) => /^[^`\n()[\]{}]+$/.test(text) && text.length <= longestQuote,
  );
  return isQuotable ? `\`${out}\` with \`${into}\`` : undefined;
}
