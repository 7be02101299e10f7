import { literalOf, optionOf, type Term } from '../../languages/program/term.js';
import { codeReader, type Reader } from '../survey/survey.js';
import { valueOf } from '../survey/wording.js';
import type { Setting } from './setting.js';

function read(term: Term, name: string | undefined, fallback?: Term): Setting[] {
  return name ? [{ name, line: term.line, value: valueOf(fallback), declared: true }] : [];
}

/** `@Value("${cache.size:100}")` */
export const spring = codeReader(['java'], /@Value\(/, ({ calls }) =>
  calls.flatMap((call): Setting[] => {
    const expression = call.name === 'Value' && literalOf(call.items[0] ?? optionOf(call, 'value'));
    const [, name, value] = /^\$\{([\w.-]+)(?::(.*))?\}$/.exec(expression || '') ?? [];
    return name ? [{ name, line: call.line, value, declared: true }] : [];
  }),
);

export const viper = codeReader(['go'], /\bviper\.(Get|SetDefault)/, ({ calls }) =>
  calls
    .filter(({ owner, name }) => owner?.name === 'viper' && /^(Get|SetDefault)/.test(name))
    .flatMap((call) => read(call, literalOf(call.items[0]), call.items[1])),
);

/** `app.config["KEY"]`, `app.config.get("KEY")` and the framework's `default_config`. */
export const flask = codeReader(
  ['python'],
  /\.config(\[|\.(get|setdefault)\()|default_config/,
  ({ terms }) =>
    terms.flatMap((term) => {
      if (term.kind === 'variable' && term.name === 'default_config') {
        const record = term.value?.items[0] ?? term.value;
        return [...(record?.named ?? [])].flatMap(([name, value]) => read(value, name, value));
      }
      const name = term.owner?.name === 'config' ? literalOf(term.items[0]) : undefined;
      const assigned = term.parent?.owner === term ? term.parent.value : undefined;
      return /^[A-Z][A-Z\d_]+$/.test(name ?? '') ? read(term, name, assigned ?? term.items[1]) : [];
    }),
);

const constants = codeReader(['python'], /^[A-Z][A-Z\d_]+\s*[:=]/m, ({ terms }) =>
  terms
    .filter(({ kind, name }) => kind === 'variable' && /^[A-Z][A-Z\d_]+$/.test(name))
    // Those that come from the environment are reported as variables.
    .filter(({ owner, value }) => owner && value && !/env/i.test(value.source))
    .filter(({ parent }) => parent?.parent?.kind === 'module')
    .map((it): Setting => ({
      name: it.name,
      line: it.line,
      value: it.value?.kind === 'list' ? undefined : valueOf(it.value),
    })),
);

/** Django's settings module. */
export const settingsModules: Reader<Setting> = {
  ...constants,
  accepts: (path) => /(^|\/)settings(\/\w+)?\.py$/.test(path),
};
