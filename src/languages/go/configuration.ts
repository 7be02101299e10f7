import type { Variable } from '../../readers/declarations.js';
import { dashed, flagOf } from '../program/flags.js';
import { callReader, codeReader } from '../program/side.js';
import {
  decoratorOf,
  definitionOf,
  isTrue,
  itemsOf,
  literalOf,
  literalsOf,
  optionOf,
  valueOf,
  type Term,
} from '../program/term.js';
import { environmentReads, settingOf } from '../program/variables.js';

const definer =
  /^(?:(?:String|Bool|U?[iI]nt\d*|Float\d+|Duration|Count|IP|Text)(?:Slice|Array|ToString)?|(?=Var)|(?:Bool)?Func)(Var)?(P)?$/;
const flagSet = /^(p?flags?|fs|f|\w*flagset|CommandLine)$/i;

/** The `serveCmd.Flags()` behind a receiver, if it is cobra's. */
function cobraFlags(receiver: Term): Term | undefined {
  const value = receiver.kind === 'name' ? definitionOf(receiver)?.value : receiver;
  return value?.kind === 'call' && /^(Persistent|Local)?Flags$/.test(value.name)
    ? value
    : undefined;
}

function commandOf(flags: Term | undefined): string | undefined {
  if (!flags?.owner || /^root/i.test(flags.owner.name)) return undefined;
  return literalOf(optionOf(definitionOf(flags.owner)?.value, 'Use'))?.split(' ')[0];
}

/** The standard `flag` package, pflag and cobra. */
export const goFlags = codeReader(/\bp?flag\.|Flags\(\)/, ({ calls, root }) => {
  const marked = calls.filter(({ name }) => /^Mark(Persistent)?FlagRequired$/.test(name));
  const required = literalsOf(marked.flatMap(({ items }) => items));
  const isStandard = /"flag"/.test(root.source);
  return calls.flatMap((call) => {
    const [matched, takesTarget, takesShort] = definer.exec(call.name) ?? [];
    const cobra = matched && call.owner ? cobraFlags(call.owner) : undefined;
    if (!matched || !(cobra ?? flagSet.test(call.owner?.name ?? ''))) return [];
    const [first, ...rest] = call.items.slice(takesTarget ? 1 : 0);
    const [name, short] = [literalOf(first), takesShort && literalOf(rest.shift())];
    if (!name || rest.length === 0) return [];
    const spellings = [isStandard && !cobra ? `-${name}` : `--${name}`, `-${short ?? ''}`];
    const hasDefault = rest.length > 1 && !call.name.endsWith('Func') && !required.includes(name);
    return flagOf(call, spellings, {
      command: commandOf(cobra),
      required: required.includes(name),
      fallback: hasDefault ? rest[0] : undefined,
    });
  });
});

export const urfave = codeReader(/\bcli\.\w+Flag\{/, ({ terms }) =>
  terms
    .filter(({ kind, name }) => kind === 'record' && /^cli\.\w+Flag$/.test(name))
    .flatMap((record) => {
      const names = literalsOf(
        [optionOf(record, 'Name'), optionOf(record, 'Aliases')].flatMap(itemsOf),
      );
      return flagOf(record, names.flatMap((it) => it.split(/, */)).map(dashed), {
        required: isTrue(optionOf(record, 'Required')),
        fallback: optionOf(record, 'Value'),
      });
    }),
);

/** caarlos0/env, envconfig and cleanenv. */
export const structTags = codeReader(/\b(env|envconfig):"/, ({ terms }) =>
  terms.flatMap((field): Variable[] => {
    const [name, ...options] =
      literalOf(decoratorOf(field, /^env(config)?$/)?.items[0])?.split(',') ?? [];
    if (!name) return [];
    const fallback = valueOf(decoratorOf(field, /^(env-?)?default$/i)?.items[0]);
    const demanded =
      options.some((it) => /^(required|notEmpty)$/.test(it)) || decoratorOf(field, /required$/);
    return [{ name, line: field.line, fallback, required: !fallback && Boolean(demanded) }];
  }),
);

export const viper = callReader(/\bviper\.(Get|SetDefault)/, /^(Get|SetDefault)/, (call) =>
  call.owner?.name === 'viper' ? settingOf(call, literalOf(call.items[0]), call.items[1]) : [],
);

export const environment = environmentReads({
  hint: /LookupEnv/,
  call: /^os\.(Getenv|LookupEnv)\s*\(/,
});
