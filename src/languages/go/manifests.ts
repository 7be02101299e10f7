import type { Snapshot } from '../../git/snapshot.js';
import type { Dependency } from '../../readers/declarations.js';
import type { Reader } from '../../readers/reader.js';
import { nameOf } from '../../text/paths.js';
import type { TestCommand } from '../language.js';

export const goModules: Reader<Dependency> = {
  accepts: (path) => nameOf(path) === 'go.mod',
  read({ text }) {
    let block: string | undefined;
    return text.split('\n').flatMap((content, index): Dependency[] => {
      const words = content
        .replace(/\/\/.*/, '')
        .replace('(', ' (')
        .trim()
        .split(/\s+/);
      const [verb, name = '', version] = block ? [block, ...words] : words;
      if (name === '(' || name === ')') block = name === '(' ? verb : undefined;
      const place = { ecosystem: 'go', line: index + 1 } as const;
      if (verb === 'go') return [{ ...place, name: 'go', version: name, role: 'runtime' }];
      if (verb !== 'require' || !version || /\/\/\s*indirect/.test(content)) return [];

      // A new major version has a new path: `/v2`, or `.v2` on gopkg.in.
      return [
        { ...place, name, identity: name.replace(/[/.]v\d+$/, ''), version, role: 'production' },
      ];
    });
  },
};

export function testCommand(snapshot: Snapshot): TestCommand | undefined {
  if (!snapshot.has('go.mod')) return undefined;
  return { command: 'go test ./...', source: 'go.mod', setup: 'go mod download' };
}
