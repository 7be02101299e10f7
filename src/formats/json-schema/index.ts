import type { Setting } from '../../readers/declarations.js';
import type { Format, Reader } from '../../readers/reader.js';
import { nameOf } from '../../text/paths.js';
import { parseData } from '../documents.js';
import type { Entry } from '../entry.js';

/** A setting whose entry may give a `default`. */
export function declaredSetting(entry: Entry, name: string, required: boolean): Setting {
  const fallback = entry.get('default');
  const value = fallback.exists ? fallback.written : undefined;
  return { name, line: entry.line, value, required: required && !fallback.exists, declared: true };
}

function propertiesOf(schema: Entry, prefix = ''): Setting[] {
  const required = prefix === '' ? schema.get('required').texts : [];
  return schema
    .get('properties')
    .entries.flatMap((it) => [
      declaredSetting(it, prefix + it.key, required.includes(it.key)),
      ...propertiesOf(it, `${prefix}${it.key}.`),
    ]);
}

const jsonSchemas: Reader<Setting> = {
  accepts: (path) =>
    /(config|settings|options|values)[\w.-]*schema\.json$|schemas?\/[\w.-]*(config|settings)[\w.-]*\.json$/.test(
      path,
    ),
  async read({ path, text }) {
    const root = await parseData(path, text);
    const definitions = [...root.get('definitions').entries, ...root.get('$defs').entries];
    const nested = definitions.flatMap((it) => propertiesOf(it));
    return [...propertiesOf(root), ...nested.map((it) => ({ ...it, required: false }))];
  },
};

const editorExtensions: Reader<Setting> = {
  accepts: (path) => nameOf(path) === 'package.json',
  hint: /"contributes"/,
  read: async ({ path, text }) =>
    (await parseData(path, text))
      .get('contributes', 'configuration')
      .items.flatMap((it) => propertiesOf(it)),
};

export const jsonSchema: Format = {
  name: 'json-schema',
  readers: { settings: [jsonSchemas, editorExtensions] },
};
