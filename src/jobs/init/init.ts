import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { settingsPaths } from '../../config/load.js';
import { withGit } from '../../git/git.js';
import { resolveCommit } from '../../git/refs.js';
import { remoteUrl } from '../../git/remote.js';
import { packageFile } from '../../system/package-files.js';
import { wavesFiles } from './waves-setup.js';
import { reviewWorkflows, type WorkflowFile } from './workflows.js';

export interface InitRequest {
  root: string;
  /** What follows `uses:` in the workflows. */
  action: string;
  force?: boolean;
  dryRun?: boolean;
}

export interface InitResult {
  path: string;
  outcome: 'written' | 'unchanged' | 'kept';
}

const schemaPath = '.github/sounding.schema.json';

const starterSettings = `# yaml-language-server: $schema=./sounding.schema.json
# Every setting is optional, and is read from the base branch.
version: 1

# components:
#   Auth: [src/auth, src/middleware/session.ts]

# risk:
#   categories:
#     ledger: { points: 4, paths: [src/ledger] }

# review:
#   failOn: [secret, docs]
`;

/** Writes the settings and workflows. A file that is already there is kept unless `force` is set. */
export async function initialise({
  root,
  action,
  force,
  dryRun,
}: InitRequest): Promise<InitResult[]> {
  function contentOf(path: string): Promise<string | undefined> {
    return readFile(join(root, path), 'utf8').catch(() => undefined);
  }

  const [usual, alternative] = settingsPaths;
  const files: WorkflowFile[] = [
    {
      path: (await contentOf(alternative)) === undefined ? usual : alternative,
      content: starterSettings,
    },
    {
      path: schemaPath,
      content: await readFile(packageFile('schema/sounding.schema.json'), 'utf8'),
    },
    ...reviewWorkflows({ action }),
    ...wavesFiles({ action }),
  ];

  const results: InitResult[] = [];
  for (const { path, content } of files) {
    const existing = await contentOf(path);
    // The schema is ours to refresh. The settings are the user's, even under `force`.
    const replaceable = path === schemaPath || (force && content !== starterSettings);
    if (existing !== undefined && (existing === content || !replaceable)) {
      results.push({ path, outcome: existing === content ? 'unchanged' : 'kept' });
      continue;
    }
    results.push({ path, outcome: 'written' });
    if (dryRun) continue;
    await mkdir(dirname(join(root, path)), { recursive: true });
    await writeFile(join(root, path), content);
  }
  return results;
}

/** `owner/name@commit`, when this Sounding runs from a clone of a GitHub repository. */
export function ownActionReference(): Promise<string | undefined> {
  return withGit(packageFile(), async (git) => {
    // Inside node_modules, the nearest repository is the user's.
    if (git.root !== packageFile()) return undefined;
    const repository = /github\.com[:/]([\w.-]+\/[\w.-]+?)(\.git)?$/.exec(
      (await remoteUrl(git, 'origin')) ?? '',
    )?.[1];
    const commit = await resolveCommit(git, 'origin/HEAD');
    return repository && commit ? `${repository}@${commit}` : undefined;
  }).catch(() => undefined);
}
