import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import * as z from 'zod';
import { printed, type Product } from './product.js';

/** The entries under a heading of `--help`, each on one line. */
function entriesOf(help, heading) {
  const section = help.split(`\n${heading}:\n`)[1]?.split('\n\n')[0] ?? '';
  return section
    .split(/\n(?= {2}\S)/)
    .map((entry) => entry.trim().replace(/\s*\n\s*/g, ' '))
    .filter(Boolean);
}

async function commandsOf(product, path = []) {
  const help = await printed(product, '.', [...path, '--help']);
  const name = ['sounding', ...path].join(' ');
  const found = [name];
  for (const entry of entriesOf(help, 'Options')) {
    const [term] = entry.split(/ {2,}/);
    const flags = term.match(/(?<![\w<[-])--?[\w-]+/g).filter((flag) => !/^-(h|-help)$/.test(flag));
    const choices = /\(choices: ((?:"[^"]*",? ?)+)/.exec(entry)?.[1].match(/[^", ]+/g) ?? [];
    found.push(...flags.map((flag) => `${name} ${flag}`));
    found.push(...choices.map((choice) => `${name} ${flags.at(-1)} ${choice}`));
  }
  for (const [child] of entriesOf(help, 'Commands').map((entry) => entry.split(/[ |]/))) {
    if (child !== 'help') found.push(...(await commandsOf(product, [...path, child])));
  }
  return found;
}

/** The path of every field of a JSON Schema, and each value that a field is limited to. */
function fieldsOf(schema, path = '') {
  if (typeof schema !== 'object') return [];
  const values = schema.enum ?? (schema.const === undefined ? [] : [schema.const]);
  return [
    ...values.map((value) => `${path} = ${value}`),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, child]) => {
      const name = path ? `${path}.${key}` : key;
      return [name, ...fieldsOf(child, name)];
    }),
    ...fieldsOf(schema.items, `${path}[]`),
    ...fieldsOf(schema.propertyNames, `${path}.KEY`),
    ...fieldsOf(schema.additionalProperties, `${path}.*`),
    ...(schema.anyOf ?? schema.oneOf ?? []).flatMap((branch) => fieldsOf(branch, path)),
  ];
}

function read({ root }, path) {
  return parse(readFileSync(join(root, path), 'utf8'));
}

/** The names that users depend on, by their file in fixtures/surface/. */
export const surfaces: Record<string, (product: Product) => string[] | Promise<string[]>> = {
  package: (product) => {
    const { bin, exports } = read(product, 'package.json');
    return [
      ...Object.keys(bin).map((name) => `bin ${name}`),
      ...Object.keys(exports).map((path) => `path ${path}`),
      ...Object.keys(product.library).map((name) => `export ${name}`),
    ];
  },
  commands: (product) => commandsOf(product),
  action: (product) => {
    const { inputs, outputs } = read(product, 'action.yml');
    return [
      ...Object.keys(inputs).map((name) => `input ${name}`),
      ...Object.keys(outputs).map((name) => `output ${name}`),
    ];
  },
  // Another test keeps this file equal to the schema in the code.
  settings: (product) => fieldsOf(read(product, 'schema/sounding.schema.json')),
  report: ({ library }) => fieldsOf(z.toJSONSchema(library.reportSchema, { io: 'output' })),
};
