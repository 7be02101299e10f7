import type { Setting } from '../../readers/declarations.js';
import type { Format, Reader } from '../../readers/reader.js';
import { nameOf } from '../../text/paths.js';
import { parseAssignments } from '../assignments.js';
import { parseData, parseXml } from '../documents.js';
import { isMapping, type Entry } from '../entry.js';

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

const values: Reader<Setting> = {
  accepts: isSettingsFile,
  async read({ path, text }) {
    const plain = path.replace(/\.(example|sample|template|dist)$/, '');
    if (/\.(properties|ini)$/.test(plain)) return parseAssignments(text);
    const root = await parseData(plain, text);
    return root.get('apiVersion').exists || root.get('openapi').exists ? [] : leavesOf(root);
  },
};

/** The `<property>` lists of Hadoop and its relatives. */
const siteFiles: Reader<Setting> = {
  accepts: (path) => /-(site|default)\.xml(\.template)?$/.test(path),
  read: async ({ text }) =>
    (await parseXml(text)).get('property').items.map((it) => ({
      name: it.get('name').text ?? '',
      line: it.line,
      value: it.get('value').text,
    })),
};

export const settingsFiles: Format = {
  name: 'settings-files',
  readers: { settings: [values, siteFiles] },
};
