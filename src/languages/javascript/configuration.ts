import type { Flag, Variable } from '../../readers/declarations.js';
import { dashed, flagOf } from '../program/flags.js';
import { callReader, codeReader } from '../program/side.js';
import {
  callsAfter,
  definitionOf,
  enclosing,
  isTrue,
  itemsOf,
  literalOf,
  literalsOf,
  optionOf,
  termsIn,
  valueOf,
  type Term,
} from '../program/term.js';
import { environmentReads } from '../program/variables.js';

function commandName(call: Term | undefined): string | undefined {
  return literalOf(call?.items[0])?.split(' ')[0];
}

/** The `.command('serve')` that a chain of calls starts from. */
function commandOf(term: Term | undefined, steps = 200): string | undefined {
  if (!term || steps === 0) return undefined;
  if (term.kind === 'call' && term.name === 'command') return commandName(term);
  return commandOf(term.kind === 'name' ? definitionOf(term)?.value : term.owner, steps - 1);
}

const optionDeclarer = /^(option|requiredOption|Option|createOption)$/;

/** commander and cac: `.option('-p, --port <n>', 'help', 80)` and `new Option(…).default(80)`. */
export const commander = callReader(/[oO]ption\(\s*['"`]-/, optionDeclarer, (call) => {
  const isObject = /^(create)?Option$/.test(call.name);
  const chain = isObject ? callsAfter(call) : [];
  const [spelling, , ...rest] = call.items;
  const last = rest.at(-1);
  const isParser =
    last?.kind === 'function' ||
    (rest.length === 1 && last?.kind === 'name' && !/^[A-Z]/.test(last.name));
  const given = isParser ? undefined : last;
  return flagOf(spelling ?? call, literalsOf(itemsOf(spelling)), {
    command: commandOf(isObject ? (chain.at(-1) ?? call).parent : call),
    required:
      call.name === 'requiredOption' || chain.some(({ name }) => name === 'makeOptionMandatory'),
    fallback:
      chain.find(({ name }) => name === 'default')?.items[0] ??
      (last?.kind === 'record' ? optionOf(call, 'default') : given),
  });
});

function described(call: Term, name: string, options: Term): Flag[] {
  const aliases = literalsOf(itemsOf(optionOf(options, 'alias', 'short')));
  const builder = enclosing(call, 'function')?.parent;
  return flagOf(options, [name, ...aliases].map(dashed), {
    command: builder?.name === 'command' ? commandName(builder) : undefined,
    required: isTrue(optionOf(options, 'demandOption', 'demand', 'required')),
    fallback: optionOf(options, 'default'),
  });
}

/** yargs, and Node's own `parseArgs`: options are described by objects. */
export const yargs = callReader(/\byargs\b|\bparseArgs\(/, /^(options?|parseArgs)$/, (call) => {
  const [first, second] = call.items;
  const isOption = call.name !== 'parseArgs';
  const name = isOption ? literalOf(first) : undefined;
  if (name) return name.startsWith('-') ? [] : described(call, name, second ?? call);
  const table = isOption ? first : optionOf(call, 'options');
  const entries = [...(table?.named ?? [])].filter(([, it]) => it.kind === 'record');
  return entries.flatMap(([key, options]) => described(call, key, options));
});

function schemaField(name: string, schema: Term): Variable {
  const calls = termsIn(schema).filter(({ kind }) => kind === 'call');
  const given =
    calls.find((it) => /^(default|catch)$/.test(it.name))?.items[0] ?? optionOf(schema, 'default');
  const required = !given && !calls.some((it) => /^(optional|nullish)$/.test(it.name));
  return { name, line: schema.line, required, fallback: valueOf(given) };
}

/** Zod schemas of `process.env`, t3-env and envalid. */
export const schemas = codeReader(
  /\b(createEnv|cleanEnv)\(|[pP]arse\(\s*(process|import\.meta)\.env\b/,
  ({ terms }) =>
    terms.flatMap((record) =>
      [...record.named]
        .filter(([name, schema]) => /^[A-Z][A-Z\d_]+$/.test(name) && schema.kind === 'call')
        .filter(([, schema]) =>
          /^(z\s*\.|(str|num|bool|port|url|host|email|json)\()/.test(schema.source),
        )
        .map(([name, schema]) => schemaField(name, schema)),
    ),
);

export const environment = environmentReads({
  hint: /\b(process|meta|Bun)\.env\b/,
  table: /^(process|import\.meta|Bun|Deno)\.env$/,
});
