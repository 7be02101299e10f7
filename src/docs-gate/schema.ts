import * as z from 'zod';

export const findingSchema = z.object({
  rule: z.string(),
  severity: z.enum(['error', 'warning', 'info']),
  path: z.string(),
  line: z.int(),
  /** One sentence. Code is in backticks. */
  message: z.string(),
  /** What it is about, such as a link's target or a name, however the message is worded. */
  subject: z.string().optional(),
  /** The text that should replace the whole line, when the fix needs no judgment. */
  suggestion: z.string().optional(),
  /** `sounding docs fix` repairs it. */
  fixable: z.boolean().optional(),
  /** Why its fix is not offered: made on trial, it changed more than it should. */
  withheld: z.string().optional(),
  /** The reason that the author gave for leaving it. */
  acknowledged: z.string().optional(),
});
export type Finding = z.infer<typeof findingSchema>;

export const alignmentSchema = z.object({
  kind: z.string(),
  name: z.string(),
  status: z.enum(['updated', 'needs-update', 'undocumented']),
  pages: z.array(z.string()),
});
export type Alignment = z.infer<typeof alignmentSchema>;

export const docsReportSchema = z.object({
  findings: z.array(findingSchema),
  alignment: z.array(alignmentSchema),
});
export type DocsReport = z.infer<typeof docsReportSchema>;
