import { nameOf } from '../../text/paths.js';
import { parseAssignments } from '../../formats/assignments.js';
import {
  decoratorOf,
  definitionIn,
  definitionOf,
  literalOf,
  optionOf,
  termsIn,
  type Term,
} from '../../languages/program/term.js';
import { codeReader, type Reader } from '../survey/survey.js';
import { valueOf } from '../survey/wording.js';
import type { Variable } from './variable.js';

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

export const pydantic = codeReader(['python'], /\bBaseSettings\b/, ({ terms }) =>
  terms
    .filter((term) => isSettingsClass(term))
    .flatMap((settings) => settings.items.flatMap((field) => fieldOf(field, prefixOf(settings)))),
);

/** caarlos0/env, envconfig and cleanenv. */
export const structTags = codeReader(['go'], /\b(env|envconfig):"/, ({ terms }) =>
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

function schemaField(name: string, schema: Term): Variable {
  const calls = termsIn(schema).filter(({ kind }) => kind === 'call');
  const given =
    calls.find((it) => /^(default|catch)$/.test(it.name))?.items[0] ?? optionOf(schema, 'default');
  const required = !given && !calls.some((it) => /^(optional|nullish)$/.test(it.name));
  return { name, line: schema.line, required, fallback: valueOf(given) };
}

/** Zod schemas of `process.env`, t3-env and envalid. */
export const schemas = codeReader(
  ['javascript'],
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

/** Options of clap, click and Typer that fall back on a variable. */
export const optionDefaults = codeReader(['rust', 'python'], /\benv(var)? ?= ?"/, ({ calls }) =>
  calls
    .filter(({ name }) => /^(arg|clap|structopt|option|Option)$/.test(name))
    .flatMap((call) => {
      const name = literalOf(optionOf(call, 'env', 'envvar'));
      return name ? [{ name, line: call.line }] : [];
    }),
);

export const dotenv: Reader<Variable> = {
  accepts: (path) =>
    /^(\.env(\.[\w.-]+)?|env\.(example|sample|template)|[\w.-]+\.env(\.(example|sample|template))?)$/.test(
      nameOf(path),
    ) && !/\.[cm]?[jt]s$/.test(path),
  // Values stay out of the report: a dotenv file is where secrets live.
  read: ({ text }) =>
    parseAssignments(text).map(({ name, line }) => ({ name, line, listed: true })),
};
