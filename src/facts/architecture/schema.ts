import * as z from 'zod';

const edgeSchema = z.object({ from: z.string(), to: z.string() });
export type Edge = z.infer<typeof edgeSchema>;

const componentSchema = z.object({
  name: z.string(),
  status: z.enum(['added', 'removed', 'modified', 'unchanged']),
  /** Its changed source files. */
  files: z.array(z.string()),
  /** 0 when changed, 1 when it imports a changed file, 2 when it does so through others. */
  distance: z.int().nullable(),
  /** Its unchanged files that depend on the change, directly or not. */
  dependents: z.int(),
});
export type Component = z.infer<typeof componentSchema>;

const componentEdgeSchema = z.object({
  from: z.string(),
  to: z.string(),
  status: z.enum(['added', 'removed', 'kept']),
  /** The number of file imports behind the edge, and one of them. */
  imports: z.int(),
  example: edgeSchema,
  typeOnly: z.boolean(),
});
export type ComponentEdge = z.infer<typeof componentEdgeSchema>;

export const architectureSchema = z.object({
  /** Whether components, or the way they depend on each other, changed. */
  architectural: z.boolean(),
  /** Imports between files, those of tests included. Renaming a file adds and removes none. */
  addedEdges: z.array(edgeSchema),
  removedEdges: z.array(edgeSchema),
  /** Each lists the files of a new runtime cycle in order; the last imports the first. */
  newCycles: z.array(z.array(z.string())),
  /** The changed components, those that depend on the change, and their neighbours. */
  components: z.array(componentSchema),
  componentEdges: z.array(componentEdgeSchema),
  /** Imports that name a file which this change deleted or moved. */
  brokenImports: z.array(edgeSchema),
  /** Unchanged source files that import a changed one, directly or through others. */
  dependents: z.object({ direct: z.array(z.string()), transitive: z.array(z.string()) }),
  /** Test files whose imports lead to changed source, nearest first. */
  reachingTests: z.array(z.string()),
  /** Changed source that no test's imports lead to. */
  untested: z.array(z.string()),
  /** Whether tests here reach their code through imports at all. If not, `untested` says little. */
  testsTraced: z.boolean(),
});
export type Architecture = z.infer<typeof architectureSchema>;
