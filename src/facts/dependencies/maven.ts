import { nameOf } from '../../text/paths.js';
import { parseXml } from '../../formats/documents.js';
import type { Reader } from '../survey/survey.js';
import type { Dependency } from './dependency.js';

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
      return {
        ecosystem: 'maven',
        name: `${it.get('groupId').text}:${it.get('artifactId').text}`.replace(
          '${project.groupId}:',
          '',
        ),
        // A property of a parent, and a sibling module's snapshot, are not this file's to choose.
        version: /\$|-SNAPSHOT$/.test(version) ? '' : version,
        line: it.line,
        role: it.get('scope').text === 'test' ? 'development' : 'production',
      };
    });
    // A parent sets `jetty.version` for modules that name the artifacts.
    const inherited = properties.entries
      .filter(({ key }) => /[.-]version$/.test(key) && !used.has(key))
      .map((it): Dependency => ({
        ecosystem: 'maven',
        name: it.key.replace(/[.-]version$/, ''),
        version: it.text ?? '',
        line: it.line,
        isProperty: true,
        role: it.key.includes('plugin') ? 'development' : 'production',
      }));
    return [...dependencies, ...inherited];
  },
};
