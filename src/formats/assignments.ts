export interface Assignment {
  name: string;
  value: string;
  line: number;
}

/** The `name=value` lines of a dotenv, properties or INI file. A `[section]` prefixes its names. */
export function parseAssignments(text: string): Assignment[] {
  let section = '';
  return text.split('\n').flatMap((content, index) => {
    const header = /^\s*\[([^\]]+)\]\s*$/.exec(content);
    if (header) section = `${header[1]}.`;
    const [, name, rest = ''] = /^\s*(?:export\s+)?([\w.[\]-]+)\s*[=:](.*)$/.exec(content) ?? [];
    if (!name) return [];
    const value = /^\s*(["'])(.*?)\1/.exec(rest)?.[2] ?? rest.replace(/\s#.*$/, '').trim();
    return { name: section + name, value, line: index + 1 };
  });
}
