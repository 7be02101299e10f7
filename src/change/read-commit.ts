import { unique } from '../collections.js';
import { settingsPaths } from '../config/load.js';
import type { Settings } from '../config/settings.js';
import { changedPaths } from '../git/diff.js';
import type { Git } from '../git/git.js';
import type { Step } from '../git/history.js';
import { readSnapshot } from '../git/snapshot.js';
import { ancestorsOf, joinPath } from '../text/paths.js';
import type { ChangedFile } from './change.js';
import { readClassifier } from './read-change.js';
import { readFiles } from './read-files.js';

/** Past this many paths, listing the whole tree is no slower than naming them. */
const mostNamed = 300;

/** A commit's files exactly as a report sees them, at a cost that does not grow with the repository. */
export async function readCommitFiles(git: Git, { id, parent }: Step): Promise<{ files: ChangedFile[]; settings: Settings }> {
  const paths = await changedPaths(git, parent ?? git.emptyTree, id);
  const attributes = unique(paths.flatMap(ancestorsOf)).map((folder) => joinPath(folder, '.gitattributes'));
  const wanted = paths.length > mostNamed ? [] : [...paths, ...attributes, ...settingsPaths];
  const [base, head] = await Promise.all([readSnapshot(git, parent ?? git.emptyTree, wanted), readSnapshot(git, id, wanted)]);
  const { settings, ...classifier } = await readClassifier(parent ? base : head);
  const { files } = await readFiles(git, { base, head, ...classifier });
  return { files, settings };
}
