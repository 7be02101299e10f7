import * as z from 'zod';

export const contractKinds = [
  'function',
  'class',
  'type',
  'constant',
  'route',
  'env',
  'setting',
  'flag',
  'database',
  'dependency',
  'infrastructure',
  'permission',
] as const;

export const contractSchema = z.object({
  kind: z.enum(contractKinds),
  /** As a reader would search for it: `verifyToken`, `Client.send`, `GET /users/:id`, `--port`, `users.email`. */
  name: z.string(),
  path: z.string(),
  /** In the new file; for something removed, in the old one. */
  line: z.int().optional(),
  change: z.enum(['added', 'removed', 'changed']),
  /** Whether a caller that worked before can stop working. */
  breaking: z.boolean(),
  /** `internal` when only this repository can depend on it. */
  surface: z.enum(['public', 'internal']),
  /** Completes a sentence that starts with the name: "now requires `audience`". Code is in backticks. */
  detail: z.string(),
  /** The signature, version or value on each side, on one line. */
  before: z.string().optional(),
  after: z.string().optional(),
  renamedTo: z.string().optional(),
  /** Parameters, props or fields that went away or came. */
  removedMembers: z.array(z.string()).optional(),
  addedMembers: z.array(z.string()).optional(),
  /** A parameter has another default value. */
  changesDefault: z.boolean().optional(),
  /** Where the head uses it, and whether this change edited that use. A `broken` use plainly cannot work: the name is gone, or the arguments do not fit. An `unaffected` one plainly needs no edit. */
  uses: z
    .array(
      z.object({
        path: z.string(),
        line: z.int(),
        updated: z.boolean(),
        broken: z.boolean().optional(),
        unaffected: z.boolean().optional(),
      }),
    )
    .optional(),
  /** For `database`: whether stored data is lost, and whether a way back is written. */
  destructive: z.boolean().optional(),
  reversible: z.boolean().optional(),
  /** For `dependency`. */
  bump: z.enum(['major', 'minor', 'patch', 'downgrade']).optional(),
  development: z.boolean().optional(),
  /** For `permission` and `infrastructure`: the change grants or exposes more than before. */
  widens: z.boolean().optional(),
  /** For `route`: what its declaration states. `guards` are its middleware, dependencies or annotations. */
  route: z
    .object({
      handler: z.string().optional(),
      request: z.string().optional(),
      response: z.string().optional(),
      statuses: z.array(z.string()),
      guards: z.array(z.string()),
    })
    .optional(),
});
export type Contract = z.infer<typeof contractSchema>;

/** A contract before it is put into words. */
export type BareContract = Omit<Contract, 'detail'>;

/** What happened to a contract of one kind, the gravest fact first. */
export type ContractChange<Kind extends Contract['kind'], Fact> = BareContract & {
  kind: Kind;
  facts: readonly Fact[];
};

export function migrationPaths(contracts: readonly BareContract[]): Set<string> {
  return new Set(contracts.filter(({ kind }) => kind === 'database').map(({ path }) => path));
}
