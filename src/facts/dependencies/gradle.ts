import { parseToml } from '../../formats/documents.js';
import { splitAt, tokenize, written, type Token } from '../../formats/tokens.js';
import type { Reader } from '../survey/survey.js';
import type { Dependency } from './dependency.js';

const lexemes =
  /(?<skip>\/\/[^\n]*|\/\*[^]*?(?:\*\/|$))|("""|''')[^]*?\2|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|[\w.]+|\n|\S/g;

/** The statements of every `dependencies { … }` block, however deep. */
function declarationsIn(tokens: readonly Token[]): Token[][] {
  return tokens.flatMap(({ inside }, index) => {
    if (!inside) return [];
    return tokens[index - 1]?.text === 'dependencies'
      ? splitAt(inside, '\n', ';')
      : declarationsIn(inside);
  });
}

function coordinatesOf(statement: string): string[] {
  const named = ['group', 'name', 'version'].map(
    (key) => new RegExp(`\\b${key} ?[:=] ?["']([^"']+)`).exec(statement)?.[1],
  );
  if (named[0] && named[1]) return named.map((it) => it ?? '');
  return /["']([\w.-]+:[\w.-]+[^"']*)["']/.exec(statement)?.[1]?.split(':') ?? [];
}

export const gradle: Reader<Dependency> = {
  accepts: (path) => /\.gradle(\.kts)?$/.test(path),
  hint: /\bdependencies\s*\{/,
  read({ text }) {
    const assignments = [...text.matchAll(/\b(\w+)\s*=\s*["'](\d[\w.-]*)["']/g)];
    const variables = new Map(assignments.map(([, name, value]) => [name, value]));
    return declarationsIn(tokenize(text, lexemes)).flatMap(
      ([configuration, ...rest]): Dependency[] => {
        const [group, artifact, given = ''] = coordinatesOf(
          written(rest.filter((it) => it.text !== '{')),
        );
        if (!configuration || !artifact) return [];
        const version = given.startsWith('$') ? variables.get(given.replace(/\W/g, '')) : given;
        const role = /test|classpath/i.test(configuration.text) ? 'development' : 'production';
        return [
          {
            ecosystem: 'maven',
            name: `${group}:${artifact}`,
            version: version ?? '',
            line: configuration.line,
            role,
          },
        ];
      },
    );
  },
};

export const versionCatalog: Reader<Dependency> = {
  accepts: (path) => path.endsWith('.versions.toml'),
  async read({ text }) {
    const root = await parseToml(text);
    return root.get('libraries').entries.map((it) => {
      const coordinates =
        it.text ?? it.get('module').text ?? `${it.get('group').text}:${it.get('name').text}`;
      const [group, artifact, inline] = coordinates.split(':');
      const shared = root.get('versions', it.get('version', 'ref').text ?? '').text;
      const version = inline ?? it.get('version').text ?? shared ?? '';
      return {
        ecosystem: 'maven',
        name: `${group}:${artifact}`,
        version,
        line: it.line,
        role: 'production',
      };
    });
  },
};
