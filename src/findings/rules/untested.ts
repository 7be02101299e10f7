import { sum } from '../../collections.js';
import { migrationPaths } from '../../facts/contract-schema.js';
import { finding, type Facts } from '../rule.js';

/** Fewer new lines than this are not worth asking a test for. */
const leastLines = 15;

/** A warning only where the lack of an import says something. */
export function untested({ architecture, files, contracts }: Facts) {
  const paths = new Set(architecture.untested);
  const unseen = files.filter(({ path }) => paths.has(path)).sort((a, b) => b.added - a.added);
  // A migration is run by its tool and never imported.
  const migrations = migrationPaths(contracts);
  const lines = sum(unseen.map(({ path, added }) => (migrations.has(path) ? 0 : added)));
  const isTelling = architecture.testsTraced && lines >= leastLines;
  return unseen.map(({ path, added }) =>
    finding('untested', isTelling && !migrations.has(path) ? 'warning' : 'info', { path, added }),
  );
}
