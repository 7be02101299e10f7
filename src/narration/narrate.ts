import { createHash } from 'node:crypto';
import type { Change } from '../change/change.js';
import { escapeLine } from '../render/escape.js';
import type { Report } from '../report/schema.js';
import { createRedactor } from '../secrets/secrets.js';
import { Cache } from '../system/cache.js';
import { count, truncate } from '../text/phrases.js';
import type { Answer } from './answer.js';
import type { Question, Reply } from './ask.js';
import { createCheck } from './check.js';
import { estimateTokens, gatherEvidence } from './evidence.js';
import { lacksKey, type Model } from './model.js';
import { dataOf, instructionsFor } from './prompt.js';
import { assignmentOf, type Topic } from './topics.js';

export interface NarrationRequest {
  model: Model;
  report: Report;
  change: Change;
  topics: readonly Topic[];
  cacheFolder?: string;
}

export interface Narration {
  /** Only statements that passed the check. */
  sections: Answer;
  /** One line for readers. It is the same when the answer comes from the cache. */
  note: string;
  /** For the operator: the note, why each statement was dropped, and what a server said. */
  log: string[];
  /** The model and its language. Absent when it gave no answer. */
  voice?: string;
  /** The tokens that this run paid for. */
  spent: number;
}

const cacheFormat = 1;
/** For the tags around the data. */
const framingTokens = 50;

/** Whatever the model or its server does, this resolves. */
export async function narrate(request: NarrationRequest): Promise<Narration> {
  const { model, report, change, topics } = request;
  const instructions = instructionsFor(topics, model.language);
  const room = model.tokens - estimateTokens(instructions) - framingTokens;
  const evidence = await gatherEvidence(report, change, room);
  const question = { instructions, data: dataOf(evidence), topics };
  const reply = await answerOnce(model, question, request.cacheFolder);
  const { answer, usage, cached } = reply;
  const spent = cached ? 0 : usage.input + usage.output;
  const cost = usage.input > 0 ? ` ${count(usage.input, 'token')} in, ${usage.output} out.` : '';
  const redact = await createRedactor(change);

  function forLog(text: string): string {
    return `  ${truncate(escapeLine(redact(text)), 300)}`;
  }

  if (!answer) {
    const note = `No prose from \`${model.name}\`: ${reply.problem}.${cost}`;
    const log = reply.detail ? [note, forLog(reply.detail)] : [note];
    return { sections: {}, note, log, spent };
  }

  const check = createCheck(evidence, report.risk);
  const sections: Answer = {};
  const faults: string[] = [];
  for (const topic of topics) {
    const checked = (answer[topic] ?? []).map(check);
    const kept = checked
      .filter(({ fault }) => !fault)
      .slice(0, assignmentOf(topic, model.language).most)
      .map(({ text, facts }) => ({ text: redact(text), facts }));
    if (kept.length > 0) sections[topic] = kept;
    for (const { fault } of checked) if (fault) faults.push(`Dropped from ${topic}: ${fault}.`);
  }

  const passed = count(Object.values(sections).flat().length, 'statement');
  const note = `Prose by \`${model.name}\`: ${passed} kept, ${faults.length} dropped by the check.${cost}`;
  const log = [cached ? `${note} From the cache, at no cost.` : note, ...faults.map(forLog)];
  return { sections, note, log, voice: `${model.name} in ${model.language ?? 'English'}`, spent };
}

/** The answer is kept unchecked, so a stored one meets the same check as a new one. Failures are not kept. */
async function answerOnce(
  model: Model,
  question: Question,
  folder: string | undefined,
): Promise<Reply & { cached?: true }> {
  const content = JSON.stringify([model.url, model.name, question]);
  const key = createHash('sha256').update(content).digest('hex');
  const stored = (await Cache.open<Reply>(folder, 'answers', cacheFormat)).get(key);
  if (stored) return { ...stored, cached: true };
  if (lacksKey(model)) return { problem: 'no key was given', usage: { input: 0, output: 0 } };

  const { ask } = await import('./ask.js');
  const reply = await ask(model, question);
  if (reply.answer) {
    // Opened again, since another run may have saved an answer during the wait.
    const cache = await Cache.open<Reply>(folder, 'answers', cacheFormat);
    cache.set(key, reply);
    await cache.save();
  }
  return reply;
}
