import type { Contract } from '../../facts/contract-schema.js';
import type { Alignment } from '../schema.js';
import { escapePattern } from '../../text/pattern.js';

/** How docs would refer to a contract. */
export interface Name {
  contract: Contract;
  /** Text that every mention holds, for the first look. */
  word: string;
  /** Matches a mention. */
  pattern: RegExp;
  /** It could hardly mean anything else. Otherwise only a code span that is just the name counts. */
  distinctive: boolean;
  /** Its class or type, which a page must also name for a bare member to count. */
  owner?: string;
}

const symbolKinds = ['function', 'class', 'type', 'constant'];
const surfaceKinds = ['route', 'env', 'setting', 'flag'];
/** Every project's docs use these, whatever its own code does. */
const everywhere =
  /^(default|main|index|PATH|HOME|CI|USER|NODE_ENV|GITHUB_TOKEN|--(help|version|save-dev)|__\w+__|constructor|toString|toJSON)$/;

export function isSymbol(contract: Contract): boolean {
  return symbolKinds.includes(contract.kind);
}

/** Two or more words joined as code joins them. */
export function isDistinctive(name: string): boolean {
  return name.length >= 5 && /[a-z\d][A-Z]|[A-Z]{2}[a-z]{2}|[A-Za-z\d][_./-][A-Za-z]/.test(name);
}

export function wordPattern(word: string): RegExp {
  return new RegExp(`(?<![\\w$-])${escapePattern(word)}(?![\\w$]|-\\w)`, 'g');
}

/** The contracts that docs may speak of. */
export function namesOf(contracts: readonly Contract[]): Name[] {
  return contracts.filter(concernsReaders).flatMap((contract) => nameOf(contract) ?? []);
}

/** A new internal symbol is not in the docs yet, and a looser type changes nothing that they say. */
function concernsReaders(contract: Contract): boolean {
  const { kind, change, surface, breaking, addedMembers = [], removedMembers = [] } = contract;
  if (!isSymbol(contract)) return surfaceKinds.includes(kind);
  if (change === 'added') return surface === 'public';
  const hasNews =
    addedMembers.length + removedMembers.length > 0 || contract.changesDefault === true;
  return change === 'removed' || breaking || hasNews || kind === 'constant';
}

function nameOf(contract: Contract): Name | undefined {
  if (contract.kind === 'route') return routeName(contract);
  const parts = isSymbol(contract) ? contract.name.split(/\.|::|#/) : [contract.name];
  const word = parts.at(-1) ?? '';
  if (word.replace(/^-+/, '').length < 3 || everywhere.test(word)) return undefined;
  const distinctive = isDistinctive(word) || (contract.kind === 'env' && word.length > 5);
  return { contract, word, pattern: wordPattern(word), distinctive, owner: parts.at(-2) };
}

const methods = 'GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS';
const parameter = /^(:.+|\{.+\}|<.+>|\[.+\]|\*.*)$/;

function routeName(contract: Contract): Name | undefined {
  const [, method, path = ''] = /^(?:([A-Z]+) )?(\S*)/.exec(contract.name) ?? [];
  const segments = path.split('/').filter(Boolean);
  const word = segments.findLast((segment) => !parameter.test(segment));
  if (!word) return undefined;
  const source = segments.map((segment) =>
    parameter.test(segment)
      ? '(?::\\w+|\\$?\\{[^}/]+\\}|<[^>/]+>|\\[\\w+\\]|\\d[\\w-]*)'
      : escapePattern(segment),
  );
  const others = methods.split('|').filter((each) => each !== method);
  const notOther = method && methods.includes(method) ? `(?<!(?:${others.join('|')})\\W+\\S*)` : '';
  const start = '(?<=^|[\\s`"\'(|]|localhost|:\\d{2,5}|example\\.\\w{3}|\\}|\\$[A-Z_]+)';
  const pattern = new RegExp(
    `(?=/)${notOther}${start}/${source.join('/')}/?(?![\\w/{:<-]|\\.\\w)`,
    'gm',
  );
  return { contract, word: `/${word}`, pattern, distinctive: true };
}

/** For names that no page mentions. Internal symbols need no docs. */
export function unmentioned(names: readonly Name[]): Alignment[] {
  return names
    .filter(({ contract }) => contract.surface === 'public' || !isSymbol(contract))
    .map(({ contract: { kind, name } }) => ({ kind, name, status: 'undocumented', pages: [] }));
}
