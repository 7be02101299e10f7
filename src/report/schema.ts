import * as z from 'zod';
import { fileKinds, targetKinds } from '../change/change.js';
import { docsReportSchema } from '../docs-gate/schema.js';
import { architectureSchema } from '../facts/architecture/schema.js';
import {
  callSchema,
  conceptSchema,
  signalSchema,
  symbolSchema,
  testCaseSchema,
} from '../facts/code-schema.js';
import { contractSchema } from '../facts/contract-schema.js';
import { levelSchema, likelihoodSchema, riskSchema } from '../facts/risk/schema.js';
import { severities } from '../findings/rule.js';
import { intentSchema } from './intent-schema.js';

const commitId = z.string().regex(/^[0-9a-f]{40,64}$/);

const fileSchema = z.object({
  path: z.string(),
  oldPath: z.string().optional(),
  status: z.enum(['added', 'modified', 'deleted', 'renamed']),
  kind: z.enum(fileKinds),
  binary: z.boolean(),
  added: z.int(),
  deleted: z.int(),
  type: z.enum(['file', 'symlink', 'submodule']),
  /** Both are present only when the mode changed. */
  oldMode: z.string().optional(),
  mode: z.string().optional(),
  layer: z.string().optional(),
  component: z.string().optional(),
});
export type ReportFile = z.infer<typeof fileSchema>;

const findingSchema = z.object({
  /** The same from push to push, while the finding is. */
  id: z.string(),
  rule: z.string(),
  severity: z.enum(severities),
  path: z.string(),
  line: z.int().optional(),
  /** Code is in backticks. */
  message: z.string(),
  /** The change is at least of this level because of it. */
  level: levelSchema.optional(),
  accepted: z.object({ reason: z.string() }).optional(),
});
export type ReportFinding = z.infer<typeof findingSchema>;

/** Everything that Sounding knows about a change. The comment and the Markdown documents need nothing else. */
export const reportSchema = z.object({
  generator: z.literal('sounding'),
  schemaVersion: z.literal(1),
  change: z.object({
    target: z.enum(targetKinds),
    label: z.string(),
    slug: z.string().regex(/^[\p{L}\d_-]+$/u),
    pullNumber: z.int().optional(),
    baseCommit: commitId.optional(),
    headCommit: commitId.optional(),
  }),
  intent: intentSchema,
  files: z.array(fileSchema),
  risk: riskSchema,
  likelihood: likelihoodSchema,
  architecture: architectureSchema,
  contracts: z.array(contractSchema),
  /** The gravest first. A report that an earlier release stored has none. */
  findings: z.array(findingSchema).optional(),
  symbols: z.array(symbolSchema),
  calls: z.array(callSchema),
  signals: z.array(signalSchema),
  tests: z.array(testCaseSchema),
  /** In reading order. */
  concepts: z.array(conceptSchema),
  /** Where the change adds a secret. The value is never held. */
  secrets: z.array(z.object({ path: z.string(), line: z.int(), rule: z.string() })),
  owners: z.array(z.object({ owner: z.string(), files: z.array(z.string()) })),
  docs: docsReportSchema,
  /** Changed files that are Sounding's own output. They are only searched for secrets. */
  ownDocuments: z.array(z.string()).optional(),
  skipped: z.array(z.object({ path: z.string().optional(), reason: z.string() })),
});
export type Report = z.infer<typeof reportSchema>;

/** A report that this release made. */
export type FullReport = Report & { findings: ReportFinding[] };
