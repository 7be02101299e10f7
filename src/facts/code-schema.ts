import * as z from 'zod';

const changeSchema = z.enum(['added', 'removed', 'changed']);

/** A top-level declaration or method whose code changed. Reformatting is no change. */
export const symbolSchema = z.object({
  /** Methods are named `Class.method`. */
  name: z.string(),
  kind: z.enum(['function', 'method', 'class', 'type', 'constant']),
  path: z.string(),
  line: z.int(),
  change: changeSchema,
  exported: z.boolean(),
  /** The signature on each side, on one line. */
  before: z.string().optional(),
  after: z.string().optional(),
  /** The first sentence of its doc comment. */
  doc: z.string().optional(),
  added: z.int(),
  deleted: z.int(),
  /** Names that it calls now and did not before, and the reverse. */
  addedCalls: z.array(z.string()),
  removedCalls: z.array(z.string()),
  /** For classes and types. */
  members: z.array(z.string()),
  supertypes: z.array(z.string()),
  /** Its most telling edit, a few lines a side, with secrets removed. */
  snippet: z.object({ before: z.string(), after: z.string() }).optional(),
  /** Its name, or its file, before the change. Such a symbol is `changed`. */
  renamedFrom: z.string().optional(),
  movedFrom: z.string().optional(),
  /** It was renamed or moved, and nothing more. */
  bodyUnchanged: z.boolean().optional(),
});
export type ChangedSymbol = z.infer<typeof symbolSchema>;

const symbolReference = z.object({ name: z.string(), path: z.string() });

/** A call from a changed symbol to another symbol of the repository, in source order. */
export const callSchema = z.object({
  from: symbolReference,
  to: symbolReference,
  status: z.enum(['added', 'removed', 'kept']),
});
export type Call = z.infer<typeof callSchema>;

/** Something that the added lines do. */
export const signalSchema = z.object({
  kind: z.enum(['error', 'log', 'metric', 'todo']),
  path: z.string(),
  line: z.int(),
  /** The enclosing symbol. */
  symbol: z.string().optional(),
  /** The error's type, the log's level, the metric's name, or `TODO`, `FIXME`. */
  name: z.string(),
  /** The message, as written. */
  text: z.string(),
  /** The nearest enclosing condition, as written. */
  condition: z.string().optional(),
});
export type Signal = z.infer<typeof signalSchema>;

export const testCaseSchema = z.object({
  path: z.string(),
  line: z.int(),
  title: z.string(),
  /** The titles of the groups that hold it. */
  suite: z.string().optional(),
  change: changeSchema,
  /** The changed symbols that it calls. */
  exercises: z.array(z.string()),
  /** The statements that set it up and act, as written. */
  inputs: z.array(z.string()),
  /** `expect(a).toBe(b)` gives `a`, `is`, `b`. */
  expectations: z.array(
    z.object({ actual: z.string(), relation: z.string(), expected: z.string() }),
  ),
});
export type TestCase = z.infer<typeof testCaseSchema>;

export const conceptRoles = [
  'behaviour',
  'contract',
  'flow',
  'data',
  'configuration',
  'tests',
  'docs',
] as const;

/** Edits that belong together. Every changed file is in exactly one concept. */
export const conceptSchema = z.object({
  /** Its purpose, as an imperative phrase. Code is in backticks. */
  name: z.string(),
  role: z.enum(conceptRoles),
  files: z.array(z.string()),
  /** Those of `files` that are tests. */
  tests: z.array(z.string()),
  symbols: z.array(symbolReference),
  /** The indexes of the concepts that this one builds on. */
  dependsOn: z.array(z.int()),
  /** Whether two or more other concepts build on it. */
  shared: z.boolean(),
  /** Its most telling edit, a few lines a side, with secrets removed. */
  snippet: z.object({ path: z.string(), before: z.string(), after: z.string() }).optional(),
});
export type Concept = z.infer<typeof conceptSchema>;
