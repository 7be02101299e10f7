import { parseToml, parseXml } from '../../formats/documents.js';
import { splitAt, tokenize, written, type Token } from '../../formats/tokens.js';
import type { Snapshot } from '../../git/snapshot.js';
import { dependencyMaker, type Dependency } from '../../readers/declarations.js';
import type { Reader } from '../../readers/reader.js';
import { nameOf } from '../../text/paths.js';
import type { TestCommand } from '../language.js';

const artifact = dependencyMaker('maven');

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
    return declarationsIn(tokenize(text, lexemes)).flatMap(([configuration, ...rest]) => {
      const statement = written(rest.filter((it) => it.text !== '{'));
      const [group, name, given = ''] = coordinatesOf(statement);
      if (!configuration || !name) return [];
      const version = given.startsWith('$') ? variables.get(given.replace(/\W/g, '')) : given;
      const role = /test|classpath/i.test(configuration.text) ? 'development' : 'production';
      return artifact(`${group}:${name}`, version, configuration.line, role);
    });
  },
};

export const versionCatalog: Reader<Dependency> = {
  accepts: (path) => path.endsWith('.versions.toml'),
  async read({ text }) {
    const root = await parseToml(text);
    return root.get('libraries').entries.map((it) => {
      const coordinates =
        it.text ?? it.get('module').text ?? `${it.get('group').text}:${it.get('name').text}`;
      const [group, name, inline] = coordinates.split(':');
      const shared = root.get('versions', it.get('version', 'ref').text ?? '').text;
      const version = inline ?? it.get('version').text ?? shared;
      return artifact(`${group}:${name}`, version, it.line, 'production');
    });
  },
};

export const maven: Reader<Dependency> = {
  accepts: (path) => nameOf(path) === 'pom.xml',
  async read({ text }) {
    const project = await parseXml(text);
    const properties = project.get('properties');
    const declared = [project, ...project.get('profiles', 'profile').items].flatMap((it) => [
      ...it.get('dependencies', 'dependency').items,
      ...it.get('dependencyManagement', 'dependencies', 'dependency').items,
    ]);
    const used = new Set<string>();

    const dependencies = declared.map((it): Dependency => {
      const version = (it.get('version').text ?? '').replace(/\$\{([^}]+)\}/g, (_, key: string) => {
        used.add(key);
        return properties.get(key).text ?? '$';
      });
      const name = `${it.get('groupId').text}:${it.get('artifactId').text}`;
      // A property of a parent, and a sibling module's snapshot, are not this file's to choose.
      const chosen = /\$|-SNAPSHOT$/.test(version) ? '' : version;
      const role = it.get('scope').text === 'test' ? 'development' : 'production';
      return artifact(name.replace('${project.groupId}:', ''), chosen, it.line, role);
    });
    // A parent sets `jetty.version` for modules that name the artifacts.
    const inherited = properties.entries
      .filter(({ key }) => /[.-]version$/.test(key) && !used.has(key))
      .map(({ key, text: version, line }) => {
        const role = key.includes('plugin') ? 'development' : 'production';
        const name = key.replace(/[.-]version$/, '');
        return { ...artifact(name, version, line, role), isProperty: true };
      });
    return [...dependencies, ...inherited];
  },
};

export function testCommand(snapshot: Snapshot): TestCommand | undefined {
  const scripts = ['build.gradle', 'build.gradle.kts', 'settings.gradle', 'settings.gradle.kts'];
  const source = ['pom.xml', ...scripts].find((file) => snapshot.has(file));
  if (!source) return undefined;
  const tool = source === 'pom.xml' ? 'mvn' : 'gradle';
  return { command: `${snapshot.has(`${tool}w`) ? `./${tool}w` : tool} test`, source };
}
