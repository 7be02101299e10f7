import type { Setting, Variable } from '../../readers/declarations.js';
import { codeReader, type LanguageReader } from '../program/side.js';
import {
  definitionIn,
  definitionOf,
  literalOf,
  optionOf,
  valueOf,
  type Term,
} from '../program/term.js';
import { environmentReads, settingOf } from '../program/variables.js';

function isSettingsClass(term: Term | undefined, depth = 0): boolean {
  if (term?.kind !== 'class' || depth > 5) return false;
  return term.parameters.some(
    (base) => base.name === 'BaseSettings' || isSettingsClass(definitionOf(base), depth + 1),
  );
}

function prefixOf(settings: Term): string {
  const nested = definitionIn(settings, 'Config');
  const option = optionOf(definitionIn(settings, 'model_config')?.value, 'env_prefix');
  return literalOf(option ?? (nested && definitionIn(nested, 'env_prefix')?.value)) ?? '';
}

function fieldOf(field: Term, prefix: string): Variable[] {
  const { kind, name, type, line, value } = field;
  if (kind !== 'variable' || !type || /^(_|model_config$)/.test(name) || type.includes('ClassVar'))
    return [];
  const options = value?.name === 'Field' ? value : undefined;
  const given = options
    ? (optionOf(options, 'default', 'default_factory') ?? options.items[0])
    : value;
  const alias = literalOf(optionOf(options, 'validation_alias', 'alias', 'env'));
  // Pydantic 1 lets an optional field go without a default.
  const required = given ? given.source === '...' : !/\b(Optional|None)\b/.test(type);
  return [
    { name: (alias ?? prefix + name).toUpperCase(), line, required, fallback: valueOf(given) },
  ];
}

export const pydantic = codeReader(/\bBaseSettings\b/, ({ terms }) =>
  terms
    .filter((term) => isSettingsClass(term))
    .flatMap((settings) => settings.items.flatMap((field) => fieldOf(field, prefixOf(settings)))),
);

/** `app.config["KEY"]`, `app.config.get("KEY")` and the framework's `default_config`. */
export const flask = codeReader(/\.config(\[|\.(get|setdefault)\()|default_config/, ({ terms }) =>
  terms.flatMap((term) => {
    if (term.kind === 'variable' && term.name === 'default_config') {
      const record = term.value?.items[0] ?? term.value;
      return [...(record?.named ?? [])].flatMap(([name, value]) => settingOf(value, name, value));
    }
    const name = term.owner?.name === 'config' ? literalOf(term.items[0]) : undefined;
    const assigned = term.parent?.owner === term ? term.parent.value : undefined;
    return /^[A-Z][A-Z\d_]+$/.test(name ?? '')
      ? settingOf(term, name, assigned ?? term.items[1])
      : [];
  }),
);

const constants = codeReader(/^[A-Z][A-Z\d_]+\s*[:=]/m, ({ terms }) =>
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
export const settingsModules: LanguageReader<Setting> = {
  ...constants,
  accepts: (path) => /(^|\/)settings(\/\w+)?\.py$/.test(path),
};

export const environment = environmentReads({
  hint: /\benviron\b/,
  table: /^(os\.)?environ$/,
  call: /^os\.getenv\s*\(/,
  fails: ({ kind }) => kind === 'member',
});
