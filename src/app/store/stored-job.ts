import * as z from 'zod';

/** Work that takes seconds and work that takes hours never wait for each other's slots. */
export const lanes = ['reports', 'agents'] as const;
export type Lane = (typeof lanes)[number];

export const jobFormat = 1;

/** A job names what to look at and holds no payload: it reads the current state when it runs. */
export const storedJob = z.object({
  version: z.literal(jobFormat),
  kind: z.string(),
  lane: z.enum(lanes),
  installation: z.number(),
  repository: z.object({ id: z.number(), name: z.string() }),
  /** Jobs on one subject of one repository, such as `thread/7`, never overlap. */
  subject: z.string(),
  data: z.unknown(),
  /** The delivery that asked for it. Scheduled jobs have none. */
  delivery: z.string().optional(),
  /** Set once the job has failed for good; what is left to do is to say so on GitHub. */
  failure: z.string().optional(),
  /** How often it was put back through no fault of its own. */
  postponed: z.number().optional(),
});

export type StoredJob = z.infer<typeof storedJob>;
