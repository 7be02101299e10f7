import { nameOf } from '../../text/paths.js';
import { parseAssignments } from '../../formats/assignments.js';
import { parseData, parseXml } from '../../formats/documents.js';
import { isMapping, type Entry } from '../../formats/entry.js';
import type { Reader } from '../survey/survey.js';
import type { Setting } from './setting.js';

const settingsName =
  /^(\w+[.-])?(application|appsettings|config|configuration|settings|defaults?|values)([.-][\w-]+)*\.(json|jsonc|ya?ml|toml|properties|ini)(\.(example|sample|template|dist))?$|\.(example|sample)\.(json|ya?ml|toml)$/;
const settingsFolder = /(^|\/)(config|conf|settings)\/[\w-]+\.(json|ya?ml|toml|properties|ini)$/;

/** A hidden folder or a `tool.config.json` configures a tool, not the product. */
function isSettingsFile(path: string): boolean {
  if (/(^|\/)\.|\.config\.json$|schema|log4j|logback/.test(path)) return false;
  return settingsName.test(nameOf(path)) || settingsFolder.test(path);
}

function leavesOf(entry: Entry): Setting[] {
  if (isMapping(entry.value)) return entry.entries.flatMap(leavesOf);
  const name = entry.keys.join('.');
  return name && !name.startsWith('$') ? [{ name, line: entry.line, value: entry.written }] : [];
}

export const settingsFiles: Reader<Setting> = {
  accepts: isSettingsFile,
  async read({ path, text }) {
    const plain = path.replace(/\.(example|sample|template|dist)$/, '');
    if (/\.(properties|ini)$/.test(plain)) return parseAssignments(text);
    const root = await parseData(plain, text);
    return root.get('apiVersion').exists || root.get('openapi').exists ? [] : leavesOf(root);
  },
};

/** The `<property>` lists of Hadoop and its relatives. */
export const siteFiles: Reader<Setting> = {
  accepts: (path) => /-(site|default)\.xml(\.template)?$/.test(path),
  read: async ({ text }) =>
    (await parseXml(text)).get('property').items.map((it) => ({
      name: it.get('name').text ?? '',
      line: it.line,
      value: it.get('value').text,
    })),
};

function declared(entry: Entry, name: string, required: boolean): Setting {
  const fallback = entry.get('default');
  const value = fallback.exists ? fallback.written : undefined;
  return { name, line: entry.line, value, required: required && !fallback.exists, declared: true };
}

export const actionInputs: Reader<Setting> = {
  accepts: (path) => /(^|\/)action\.ya?ml$/.test(path),
  read: async ({ path, text }) =>
    (await parseData(path, text))
      .get('inputs')
      .entries.map((it) => declared(it, it.key, it.get('required').text === 'true')),
};

function propertiesOf(schema: Entry, prefix = ''): Setting[] {
  const required = prefix === '' ? schema.get('required').texts : [];
  return schema
    .get('properties')
    .entries.flatMap((it) => [
      declared(it, prefix + it.key, required.includes(it.key)),
      ...propertiesOf(it, `${prefix}${it.key}.`),
    ]);
}

export const jsonSchemas: Reader<Setting> = {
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

export const editorExtensions: Reader<Setting> = {
  accepts: (path) => nameOf(path) === 'package.json',
  hint: /"contributes"/,
  read: async ({ path, text }) =>
    (await parseData(path, text))
      .get('contributes', 'configuration')
      .items.flatMap((it) => propertiesOf(it)),
};
