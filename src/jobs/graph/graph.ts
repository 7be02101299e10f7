import type { Skipped } from '../../change/change.js';
import { readClassifier } from '../../change/read-change.js';
import { findRevision } from '../../change/revisions.js';
import { createGraphBuilder } from '../../facts/graph/build-graph.js';
import type { ImportEdge } from '../../languages/import-graph.js';
import { compareText } from '../../collections.js';
import { withGit } from '../../git/git.js';
import { readSnapshot } from '../../git/snapshot.js';
import { findComponents } from '../../facts/architecture/components.js';
import { cacheFolderOf, type ReportOptions } from '../../report/assemble.js';

export interface RepositoryGraph {
  commit: string;
  /** Only source files have a component. */
  files: { path: string; component?: string }[];
  edges: { from: string; to: string; timing: ImportEdge['timing'] }[];
  skipped: Skipped[];
}

export function readGraph(
  repo: string,
  ref: string,
  options: Pick<ReportOptions, 'cache' | 'progress'> = {},
): Promise<RepositoryGraph> {
  return withGit(repo, async (git) => {
    const { commit } = await findRevision(git, ref, options);
    const snapshot = await readSnapshot(git, commit);
    const { settings, kindOf } = await readClassifier(snapshot);
    const builder = await createGraphBuilder({
      cacheFolder: cacheFolderOf(git, options.cache),
      progress: options.progress,
    });
    const graph = await builder.build(snapshot);
    await builder.save();

    const componentOf = findComponents(
      { base: snapshot, head: snapshot, kindOf },
      settings.components,
    );
    const paths = [...graph.imports.keys()].sort();
    return {
      commit,
      files: paths.map((path) => ({
        path,
        component: kindOf(path) === 'source' ? componentOf(path) : undefined,
      })),
      edges: paths.flatMap((from) =>
        (graph.imports.get(from) ?? [])
          .filter(({ implicit }) => !implicit)
          .map(({ to, timing }) => ({ from, to, timing }))
          .sort((a, b) => compareText(a.to, b.to)),
      ),
      skipped: graph.skipped,
    };
  });
}
