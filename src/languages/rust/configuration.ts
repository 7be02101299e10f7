import type { Flag } from '../../readers/declarations.js';
import { flagOf, kebab } from '../program/flags.js';
import { codeReader } from '../program/side.js';
import { callsAfter, isTrue, literalOf, literalsOf, type Term } from '../program/term.js';
import { environmentReads } from '../program/variables.js';

/** `long` and `long = "name"` alike; the bare word stands for itself. */
function settingsOf(field: Term): Map<string, Term> {
  const attributes = field.decorators.filter(({ name }) => /^(arg|clap|structopt)$/.test(name));
  return new Map(
    attributes.flatMap((it) => [
      ...it.items.map((word) => [word.source, word] as const),
      ...it.named,
    ]),
  );
}

function derived(field: Term): Flag[] {
  const settings = settingsOf(field);
  const [long, short] = [settings.get('long'), settings.get('short')];
  const aliases = literalsOf(['alias', 'visible_alias'].flatMap((key) => settings.get(key) ?? []));
  const name = kebab(field.name.replace(/^r#/, ''));
  const spellings = [
    ...(long ? [`--${literalOf(long) ?? name}`] : []),
    ...(short ? [`-${literalOf(short) ?? name.charAt(0)}`] : []),
    ...aliases.map((alias) => `--${alias}`),
  ];
  const fallback = [...settings].find(([key]) => /^default_values?(_t|_os)?$/.test(key))?.[1];
  const isOptional = /^(bool|Option<|Vec<)/.test(field.type ?? '') || settings.has('action');
  const isVariant = field.parent?.parent?.kind === 'class';
  return flagOf(field, spellings, {
    command: isVariant ? kebab(field.parent?.name ?? '') : undefined,
    required: !isOptional || isTrue(settings.get('required')),
    fallback,
  });
}

function built(call: Term): Flag[] {
  const steps = new Map(callsAfter(call).map(({ name, items }) => [name, items[0]]));
  const spellings = [
    `--${literalOf(steps.get('long')) ?? ''}`,
    `-${literalOf(steps.get('short')) ?? ''}`,
  ];
  return flagOf(call, spellings, {
    required: isTrue(steps.get('required')),
    fallback: steps.get('default_value'),
  });
}

export const clap = codeReader(/#\[(arg|clap|structopt)\(|\bArg::/, ({ terms, calls }) => [
  ...terms.filter(({ kind }) => kind === 'variable').flatMap(derived),
  ...calls.filter(({ owner }) => owner?.name === 'Arg').flatMap(built),
]);

export const environment = environmentReads({
  hint: /\benv::var|env!\(/,
  call: /^((std::)?env::var(_os)?|dotenvy?::var|(option_)?env!)\s*\(/,
  fails(read) {
    const next = callsAfter(read).find(
      ({ name }) => !/^(map_err|context|with_context)$/.test(name),
    );
    return /^(unwrap|expect|\?)$/.test(next?.name ?? '');
  },
});
