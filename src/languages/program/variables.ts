import type { Setting, Variable } from '../../readers/declarations.js';
import { textOf } from './follow.js';
import { callReader, codeReader, type LanguageReader, type Side } from './side.js';
import { callsAfter, enclosing, literalOf, optionOf, termsIn, valueOf, type Term } from './term.js';

/** How one language reads the environment. */
export interface Lookups {
  /** Matches the text of a file that uses `table` or `call`. */
  hint?: RegExp;
  /** The object that holds the variables. */
  table?: RegExp;
  /** The start of a call that gives one. */
  call?: RegExp;
  /** Whether this read stops the program when the variable is not set. */
  fails?: (read: Term) => boolean;
}

/** These are only taken for the environment when the name is in capitals. */
const likelyEnvironment = /^((c|ctx|context|this)\.)?env$|^getEnv\(\)$/;
const likelyCall =
  /^(must|get|read|lookup|required?|optional)*_?env(_?(var|or|with|default|int|bool|str|string|else|as))*$/i;
const likelyHint = /\benv(\??\.(get\(|[A-Z])|\[)|[gG]et[eE]nv\b|[eE]nv\w{0,20}\(\s*["'][A-Z]/;
const capitals = /^[A-Z][A-Z\d_]+$/;

function isTarget(term: Term): boolean {
  const { parent } = term;
  return (
    (parent?.kind === 'variable' && parent.owner === term) ||
    /^del(ete)?\s/.test(parent?.source ?? '')
  );
}

/** The name that `term` looks up in the environment, if it does. */
async function nameReadBy(
  side: Side,
  term: Term,
  { table, call }: Lookups,
): Promise<string | undefined> {
  const owner = term.owner?.source ?? '';
  let certain = table?.test(owner);
  let likely = likelyEnvironment.test(owner);
  if (term.kind === 'call') {
    const gets = /^(get|getOrDefault|setdefault)$/.test(term.name);
    certain = (certain && gets) || (owner.length < 12 && call?.test(term.source));
    likely = (likely && gets) || likelyCall.test(term.name);
  }
  // `os.environ.copy` is a method, not a variable.
  if (owner.endsWith('environ') && term.items.length === 0) return undefined;
  if (!(certain || likely) || isTarget(term)) return undefined;
  const name = term.kind === 'member' && term.name ? term.name : await textOf(side, term.items[0]);
  return name && (certain ? /^\w+$/ : capitals).test(name) ? name : undefined;
}

function fallbackOf(read: Term): Term | undefined {
  const given = read.kind === 'call' ? (optionOf(read, 'default') ?? read.items[1]) : undefined;
  const chained = callsAfter(read).find(({ name }) => /^unwrap_or(_else)?$/.test(name))?.items[0];
  // `Number(process.env.PORT) || 80`
  const converted =
    read.parent?.kind === 'call' && read.parent.items[0] === read ? read.parent : read;
  const [first, second] = converted.parent?.kind === 'fallback' ? converted.parent.items : [];
  const literal = chained && termsIn(chained).find(({ kind }) => kind === 'text');
  return given ?? literal ?? chained ?? (first === converted ? second : undefined);
}

function stops(branch: Term | undefined): boolean {
  return (branch ? termsIn(branch) : []).some(
    ({ kind, name }) =>
      kind === 'throw' || (kind === 'call' && /^(exit|panic!?|Fatal\w*|Exit)$/.test(name)),
  );
}

/** `if (!key) throw …`, directly in the scope of the read. */
function isCheckedFatally(read: Term, conditions: readonly Term[]): boolean {
  const holder = read.parent?.kind === 'variable' ? read.parent.name : read.source;
  const tests = [
    `!${holder}`,
    `not ${holder}`,
    `${holder} is None`,
    `${holder} == ""`,
    `${holder} == null`,
    `${holder} === undefined`,
  ];
  return conditions.some(
    (it) =>
      it.value?.source.split(/\s*\|\|\s*|\s+or\s+/).some((test) => tests.includes(test.trim())) &&
      enclosing(it, 'function', 'condition') === enclosing(read, 'function') &&
      stops(it.items[0]),
  );
}

function isRequired(read: Term, { fails }: Lookups, conditions: readonly Term[]): boolean {
  if (isCheckedFatally(read, conditions)) return true;
  const mayFail = /^try\b/.test(read.parent?.parent?.parent?.source ?? '');
  if (enclosing(read, 'condition') || mayFail) return false;
  if (read.kind === 'call' && /^(must|require|env!)/i.test(read.name)) return true;
  return fails?.(read) ?? false;
}

export function environmentReads(lookups: Lookups): LanguageReader<Variable> {
  const hint = lookups.hint
    ? new RegExp(`${likelyHint.source}|${lookups.hint.source}`)
    : likelyHint;
  return codeReader(hint, async (program, side) => {
    const conditions = program.terms.filter(({ kind }) => kind === 'condition');
    const variables: Variable[] = [];
    for (const term of program.terms) {
      if (term.kind !== 'call' && term.kind !== 'member') continue;
      if (!/env/i.test(term.name) && !/env(iron|\(\))?$/i.test(term.owner?.source.slice(-9) ?? ''))
        continue;
      const name = await nameReadBy(side, term, lookups);
      if (!name) continue;
      const fallback = fallbackOf(term);
      const required = !fallback && isRequired(term, lookups, conditions);
      variables.push({ name, line: term.line, required, fallback: valueOf(fallback) });
    }
    return variables;
  });
}

const optionDeclarer = /^(arg|clap|structopt|option|Option)$/;

/** Options of clap, click and Typer that fall back on a variable. */
export const optionDefaults = callReader(/\benv(var)? ?= ?"/, optionDeclarer, (call) => {
  const name = literalOf(optionOf(call, 'env', 'envvar'));
  return name ? [{ name, line: call.line }] : [];
});

/** A setting that the code reads at `term`. */
export function settingOf(term: Term, name: string | undefined, fallback?: Term): Setting[] {
  return name ? [{ name, line: term.line, value: valueOf(fallback), declared: true }] : [];
}
