import { parseData } from '../../formats/documents.js';
import { dependencyMaker, type Dependency } from '../../readers/declarations.js';
import type { Reader } from '../../readers/reader.js';
import { nameOf } from '../../text/paths.js';

const dependency = dependencyMaker('npm');

const sections: [section: string, role: Dependency['role']][] = [
  ['dependencies', 'production'],
  ['optionalDependencies', 'production'],
  ['devDependencies', 'development'],
  ['peerDependencies', 'peer'],
  ['catalog', 'production'],
  ['engines', 'runtime'],
];

export const npm: Reader<Dependency> = {
  accepts: (path) => ['package.json', 'pnpm-workspace.yaml'].includes(nameOf(path)),
  async read({ path, text }) {
    const manifest = await parseData(path, text);
    return sections.flatMap(([section, role]) =>
      manifest
        .get(section)
        // The package manager under `engines` binds contributors, not users.
        .entries.filter(({ key }) => role !== 'runtime' || !/^(npm|pnpm|yarn)$/.test(key))
        .map((it) => dependency(it.key, it.text, it.line, role)),
    );
  },
};
