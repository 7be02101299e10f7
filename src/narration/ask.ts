import { APICallError, generateText, Output, RetryError, type LanguageModel } from 'ai';
import { messageOf } from '../errors.js';
import { answerSchema, parseAnswer, type Answer } from './answer.js';
import type { Model } from './model.js';
import type { Topic } from './topics.js';

export interface Question {
  instructions: string;
  data: string;
  topics: readonly Topic[];
}

export interface Reply {
  answer?: Answer;
  /** Why there is no answer, in words that are fit for a public comment. */
  problem?: string;
  /** What the server or the network said, for the operator alone. */
  detail?: string;
  usage: { input: number; output: number };
}

/** Room for a reasoning model to think as well. */
const maxOutputTokens = 8000;

/** For older models the SDK would otherwise ask for JSON by offering a tool. */
const schemaWithoutTool = { anthropic: { structuredOutputMode: 'outputFormat' } };

/** The Responses API keeps what it is sent, which is the user's code, unless told not to. */
const unstored = { openai: { store: false } };

// The SDK would print its warnings among a command's results.
globalThis.AI_SDK_LOG_WARNINGS = false;

/** Always a provider's own object: given a bare name, the SDK would call its vendor's gateway. */
async function connect({ provider, name, url, key }: Model): Promise<LanguageModel> {
  const options = { baseURL: url, apiKey: key };
  switch (provider) {
    case 'anthropic':
      return (await import('@ai-sdk/anthropic')).createAnthropic(options)(name);
    case 'openai':
      return (await import('@ai-sdk/openai')).createOpenAI(options).chat(name);
    case 'compatible': {
      const { createOpenAICompatible } = await import('@ai-sdk/openai-compatible');
      const server = { ...options, name: 'compatible', supportsStructuredOutputs: true };
      return createOpenAICompatible(server)(name);
    }
  }
}

async function connectResponses({ name, url, key = '' }: Model): Promise<LanguageModel> {
  // With no key at all, the SDK would send this server the one in OPENAI_API_KEY.
  const { createOpenAI } = await import('@ai-sdk/openai');
  return createOpenAI({ baseURL: url, apiKey: key }).responses(name);
}

/** OpenAI's codex and pro models are refused on chat completions, which is all that many gateways have. */
function needsResponses({ provider }: Model, error: unknown): boolean {
  const call = failedCall(error);
  if (provider === 'anthropic' || ![400, 404].includes(call?.statusCode ?? 0)) return false;
  if (provider === 'openai' && call?.statusCode === 404) return true;
  return /\/responses|responses api|not a chat model/i.test(messageOf(call));
}

async function generate(model: Model, question: Question, abortSignal: AbortSignal) {
  const { instructions, data, topics } = question;
  // The schema is sent but the text is read here, which forgives more than the SDK would.
  const { responseFormat } = Output.object({ schema: answerSchema(topics) });

  function send(request: { model: LanguageModel; providerOptions?: typeof unstored }) {
    const plain = { ...request, system: instructions, prompt: data, abortSignal };
    return generateText({
      ...plain,
      maxOutputTokens,
      output: { ...Output.text(), responseFormat },
      providerOptions: { ...schemaWithoutTool, ...request.providerOptions },
    }).catch((error: unknown) => {
      // Not every server takes a schema, or so long an answer. The instructions give the shape too.
      if (![400, 422].includes(failedCall(error)?.statusCode ?? 0)) throw error;
      return generateText(plain);
    });
  }

  return send({ model: await connect(model) }).catch(async (error: unknown) => {
    if (!needsResponses(model, error)) throw error;
    return send({ model: await connectResponses(model), providerOptions: unstored });
  });
}

export async function ask(model: Model, question: Question): Promise<Reply> {
  const { topics } = question;
  const abortSignal = AbortSignal.timeout(Math.ceil(model.seconds * 1000));
  try {
    const result = await generate(model, question, abortSignal);
    const usage = { input: result.usage.inputTokens ?? 0, output: result.usage.outputTokens ?? 0 };
    const answer = parseAnswer(result.text, topics);
    if (answer) return { answer, usage };
    const fault = result.finishReason === 'length' ? 'cut short' : 'not in the form asked for';
    return { problem: `its answer was ${fault}`, usage };
  } catch (error) {
    const usage = { input: 0, output: 0 };
    if (abortSignal.aborted) return { problem: `it gave no answer in ${model.seconds} s`, usage };
    const message = messageOf(failedCall(error) ?? error);
    const detail = model.key ? message.replaceAll(model.key, '[redacted]') : message;
    return { problem: problemOf(error), detail, usage };
  }
}

function failedCall(error: unknown): APICallError | undefined {
  const last = RetryError.isInstance(error) ? error.lastError : error;
  return APICallError.isInstance(last) ? last : undefined;
}

function problemOf(error: unknown): string {
  const call = failedCall(error);
  const status = call?.statusCode;
  if (call && status === undefined) return 'its server could not be reached';
  if (status === undefined || status < 300) return 'its answer could not be read';
  if (status === 401 || status === 403) return `its key was refused (HTTP ${status})`;
  if (status === 404) return 'its server does not know that name or address (HTTP 404)';
  if (status === 429) return 'its rate limit was reached (HTTP 429)';
  if (status === 503 || status === 529) return `its server is overloaded (HTTP ${status})`;
  return `its server answered HTTP ${status}`;
}
