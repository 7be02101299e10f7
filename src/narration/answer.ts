import * as z from 'zod';
import type { Statement } from '../render/options.js';
import { parseJsonObject } from '../text/json.js';
import type { Topic } from './topics.js';

export type Answer = Partial<Record<Topic, Statement[]>>;

/** What is asked for. Providers that enforce a schema want every field required. */
export function answerSchema(topics: readonly Topic[]) {
  const statements = z.array(z.object({ text: z.string(), facts: z.array(z.string()) }));
  return z.object(Object.fromEntries(topics.map((topic) => [topic, statements])));
}

/** A statement without citations is left for the check to drop, so that it costs no other. */
const givenStatements = z
  .array(
    z.union([
      z.object({ text: z.string(), facts: z.array(z.string()).catch([]) }),
      z.string().transform((text) => ({ text, facts: [] })),
    ]),
  )
  .nullish();

/** Small models wrap their JSON in a code fence, or think aloud before it. */
export function parseAnswer(text: string, topics: readonly Topic[]): Answer | undefined {
  const said = text.replace(/^\s*<think>[^]*?<\/think>/, '');
  const value = parseJsonObject(said.slice(said.indexOf('{'), said.lastIndexOf('}') + 1));
  const schema = z.object(Object.fromEntries(topics.map((topic) => [topic, givenStatements])));
  const given = Object.entries(schema.safeParse(value).data ?? {}).filter(([, list]) => list);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}
