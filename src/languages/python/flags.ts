import type { Flag } from '../../readers/declarations.js';
import { flagOf, kebab } from '../program/flags.js';
import { callReader, codeReader } from '../program/side.js';
import {
  decoratorOf,
  definitionOf,
  isTrue,
  literalOf,
  literalsOf,
  optionOf,
  termsIn,
  type Term,
} from '../program/term.js';

function traitsOf(call: Term) {
  return { required: isTrue(optionOf(call, 'required')), fallback: optionOf(call, 'default') };
}

export const argparse = callReader(
  /\.add_(argument|option)\(/,
  /^add_(argument|option)$/,
  (call) => {
    const parser = call.owner && definitionOf(call.owner)?.value;
    const command = parser?.name === 'add_parser' ? literalOf(parser.items[0]) : undefined;
    return flagOf(call, literalsOf(call.items), { ...traitsOf(call), command });
  },
);

/** Only a subcommand has a name that users type; a program's is not its function's. */
function commandOf(handler: Term | undefined): string | undefined {
  const decorator = handler && decoratorOf(handler, /^command$/);
  if (!decorator) return undefined;
  const name = literalOf(decorator.items[0] ?? optionOf(decorator, 'name'));
  const isProgram = !decorator.owner || decorator.owner.name === 'click' || handler.name === 'main';
  return name ?? (isProgram ? undefined : kebab(handler.name));
}

export const click = callReader(/\boption\(|click\.Option\(/, /^[oO]ption$/, (call) => {
  if (call.name === 'Option' && call.owner?.name !== 'click') return [];
  const spellings = literalsOf(call.items[0]?.kind === 'list' ? call.items[0].items : call.items);
  return flagOf(call, spellings, { ...traitsOf(call), command: commandOf(call.parent) });
});

function typerFlag(handler: Term, parameter: Term): Flag[] {
  const marker = termsIn(parameter).find(
    (it) => it.kind === 'call' && /^(Option|Argument)$/.test(it.name),
  );
  // A plain parameter is an option when it has a default, and an argument otherwise.
  if (marker ? marker.name === 'Argument' : !parameter.value) return [];
  const isDefault = marker !== undefined && marker === parameter.value;
  const given = isDefault ? (optionOf(marker, 'default') ?? marker.items[0]) : parameter.value;
  const fallback = given?.source === '...' ? undefined : given;
  const spellings = literalsOf(marker?.items ?? []).filter((it) => it.startsWith('-'));
  return flagOf(parameter, spellings.length > 0 ? spellings : [`--${kebab(parameter.name)}`], {
    command: commandOf(handler),
    required: !fallback,
    fallback,
  });
}

export const typer = codeReader(/\btyper\b/, ({ terms, calls }) => {
  const run = calls
    .filter((it) => it.name === 'run' && it.owner?.name === 'typer')
    .map((it) => it.items[0]?.name);
  return terms
    .filter(
      (it) =>
        it.kind === 'function' &&
        (decoratorOf(it, /^(command|callback)$/) ?? run.includes(it.name)),
    )
    .flatMap((handler) => handler.parameters.flatMap((parameter) => typerFlag(handler, parameter)));
});
