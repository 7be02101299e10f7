import * as z from 'zod';

/** What GitHub knows of a pull request, beyond its commits. */
export const pullContextSchema = z.object({
  number: z.int(),
  /** `owner/name`. */
  repository: z.string(),
  url: z.url({ protocol: /^https?$/ }),
  title: z.string(),
  body: z.string(),
  author: z.string(),
  issues: z.array(z.object({ number: z.int(), title: z.string(), closes: z.boolean() })),
  threads: z.array(
    z.object({
      path: z.string().optional(),
      resolved: z.boolean(),
      comments: z.array(z.object({ author: z.string(), body: z.string() })),
    }),
  ),
});
export type PullContext = z.infer<typeof pullContextSchema>;

/** What the authors say the change is for. All of it is user text, with secrets removed. */
export const intentSchema = z.object({
  /** The pull request's title, or the only commit's subject, or the change's label. */
  title: z.string(),
  /** The pull request's body or the only commit's, without hidden comments and trailers. */
  body: z.string(),
  /** Issue numbers that the title, body or commits name. */
  references: z.array(z.int()),
  pull: pullContextSchema.optional(),
  /** Oldest first. */
  commits: z.array(
    z.object({
      id: z.string(),
      author: z.string(),
      date: z.string(),
      subject: z.string(),
      body: z.string(),
    }),
  ),
});
export type Intent = z.infer<typeof intentSchema>;
