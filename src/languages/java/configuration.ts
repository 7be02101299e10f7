import type { Setting } from '../../readers/declarations.js';
import { flagOf } from '../program/flags.js';
import { callReader } from '../program/side.js';
import {
  decoratorOf,
  enclosing,
  isTrue,
  itemsOf,
  literalOf,
  literalsOf,
  optionOf,
} from '../program/term.js';
import { environmentReads } from '../program/variables.js';

/** picocli's `@Option` and JCommander's `@Parameter`. */
export const picocli = callReader(
  /@([\w.]+\.)?(Option|Parameter)\(/,
  /^(Option|Parameter)$/,
  (option) => {
    const type = enclosing(option, 'class');
    const required = isTrue(optionOf(option, 'required'));
    return flagOf(option, literalsOf(itemsOf(optionOf(option, 'names'))), {
      command: literalOf(optionOf(type && decoratorOf(type, /^Command$/), 'name')),
      required,
      fallback: optionOf(option, 'defaultValue') ?? (required ? undefined : option.parent?.value),
    });
  },
);

/** `@Value("${cache.size:100}")` */
export const spring = callReader(/@Value\(/, /^Value$/, (call): Setting[] => {
  const expression = literalOf(call.items[0] ?? optionOf(call, 'value'));
  const [, name, value] = /^\$\{([\w.-]+)(?::(.*))?\}$/.exec(expression ?? '') ?? [];
  return name ? [{ name, line: call.line, value, declared: true }] : [];
});

export const environment = environmentReads({
  table: /^System\.getenv\(\)$/,
  call: /^System\.getenv\s*\(/,
  fails: ({ parent }) => parent?.name === 'requireNonNull',
});
