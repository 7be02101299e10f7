import {
  decoratorOf,
  enclosing,
  isTrue,
  itemsOf,
  literalOf,
  literalsOf,
  optionOf,
} from '../../languages/program/term.js';
import { codeReader } from '../survey/survey.js';
import { flagOf } from './flag.js';

/** picocli's `@Option` and JCommander's `@Parameter`. */
export const picocli = codeReader(['java'], /@([\w.]+\.)?(Option|Parameter)\(/, ({ calls }) =>
  calls
    .filter(({ name }) => name === 'Option' || name === 'Parameter')
    .flatMap((option) => {
      const type = enclosing(option, 'class');
      const required = isTrue(optionOf(option, 'required'));
      return flagOf(option, literalsOf(itemsOf(optionOf(option, 'names'))), {
        command: literalOf(optionOf(type && decoratorOf(type, /^Command$/), 'name')),
        required,
        fallback: optionOf(option, 'defaultValue') ?? (required ? undefined : option.parent?.value),
      });
    }),
);
