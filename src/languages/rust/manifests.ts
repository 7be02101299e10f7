import { parseToml } from '../../formats/documents.js';
import type { Entry } from '../../formats/entry.js';
import type { Snapshot } from '../../git/snapshot.js';
import { dependencyMaker, type Dependency } from '../../readers/declarations.js';
import type { Reader } from '../../readers/reader.js';
import { nameOf } from '../../text/paths.js';
import type { TestCommand } from '../language.js';

const crate = dependencyMaker('cargo');

function listed(table: Entry, role: Dependency['role']): Dependency[] {
  return table.entries.map((it) => {
    // A crate of the same workspace moves with every release.
    const version = it.get('path').exists ? '' : (it.text ?? it.get('version').text);
    return crate(it.get('package').text ?? it.key, version, it.line, role);
  });
}

export const cargo: Reader<Dependency> = {
  accepts: (path) => nameOf(path) === 'Cargo.toml',
  async read({ text }) {
    const root = await parseToml(text);
    return [root, root.get('workspace'), ...root.get('target').entries].flatMap((holder) => {
      const rust = holder.get('package', 'rust-version');
      return [
        ...listed(holder.get('dependencies'), 'production'),
        ...listed(holder.get('build-dependencies'), 'development'),
        ...listed(holder.get('dev-dependencies'), 'development'),
        ...rust.texts.map((version) => crate('rust', version, rust.line, 'runtime')),
      ];
    });
  },
};

export function testCommand(snapshot: Snapshot): TestCommand | undefined {
  if (!snapshot.has('Cargo.toml')) return undefined;
  return { command: 'cargo test', source: 'Cargo.toml', setup: 'cargo fetch' };
}
