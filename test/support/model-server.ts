import { randomUUID } from 'node:crypto';
import { serveJson } from './loopback-server.js';

/** The id of the first fact in a prompt that holds `words`. */
export function factWith(prompt, words) {
  const line = prompt.split('\n').find((each) => /^F\d+ /.test(each) && each.includes(words));
  return line?.split(' ', 1)[0];
}

function textOf(content) {
  return typeof content === 'string' ? content : content.map((part) => part.text).join('');
}

function refusal(status, message, headers = {}) {
  return { status, headers, body: { type: 'error', error: { type: 'api_error', message } } };
}

/** OpenAI's strict mode wants every object closed, and every field required. */
function isStrict(schema) {
  if (schema.type === 'array') return isStrict(schema.items);
  if (schema.type !== 'object') return true;
  const fields = Object.entries(schema.properties);
  return (
    schema.additionalProperties === false &&
    fields.every(([name, field]) => schema.required.includes(name) && isStrict(field))
  );
}

/**
 * Speaks OpenAI's chat completions and responses, and Anthropic's messages, also under `/gateway`.
 * `answer(prompt)` gives the JSON or its text;
 * each of `faults` (a status, `'hang'` or `'cut'`) spoils one request.
 */
export async function startModel() {
  const model = { key: randomUUID(), reset };

  function reset() {
    const answer = { summary: [] };
    Object.assign(model, { requests: [], faults: [], takesSchema: true, answer: () => answer });
    model.contextTokens = 16_000;
  }

  function handle({ path, headers, body }) {
    const endpoint = path.replace(/^\/gateway/, '');
    const reply = replies[endpoint];
    if (!reply) return refusal(404, 'No such path');
    if (reply === completion && /codex|-pro/.test(body.model)) {
      return refusal(404, 'This model is only supported in v1/responses');
    }
    const anthropic = reply === message;
    const messages = body.messages ?? body.input;
    const system = textOf(anthropic ? body.system : messages[0].content);
    const prompt = textOf(messages.at(-1).content);
    model.requests.push({ path, body, system, prompt, at: Date.now() });

    const key = anthropic ? headers['x-api-key'] : headers.authorization?.slice('Bearer '.length);
    if (key !== model.key) return refusal(401, `Incorrect key: ${key}`);
    if (anthropic && !body.max_tokens) return refusal(400, 'max_tokens is required');
    const { schema } =
      body.response_format?.json_schema ?? (body.output_config ?? body.text)?.format ?? {};
    if (schema && !(model.takesSchema && isStrict(schema))) return refusal(400, 'Bad schema');
    if (Buffer.byteLength(system + prompt) / 3 > model.contextTokens) {
      return refusal(400, 'The prompt is too long');
    }

    const fault = model.faults.shift();
    if (fault === 'hang') return undefined;
    if (typeof fault === 'number') return refusal(fault, 'Try later', { 'retry-after': '0' });
    const answer = model.answer(prompt);
    const whole = typeof answer === 'string' ? answer : JSON.stringify(answer);
    const cut = fault === 'cut';
    const text = cut ? whole.slice(0, -4) : whole;
    return { body: reply(text, cut) };
  }

  reset();
  Object.assign(model, await serveJson(handle));
  model.env = {
    SOUNDING_MODEL: 'local',
    SOUNDING_MODEL_URL: model.url,
    SOUNDING_MODEL_KEY: model.key,
  };
  return model;
}

const replies = {
  '/v1/messages': message,
  '/v1/chat/completions': completion,
  '/v1/responses': response,
};

function response(text) {
  const content = [{ type: 'output_text', text, annotations: [] }];
  return {
    id: 'resp_1',
    created_at: 1,
    output: [{ type: 'message', role: 'assistant', id: 'msg_1', content }],
    usage: { input_tokens: 1200, output_tokens: 80 },
  };
}

function message(text, cut) {
  return {
    type: 'message',
    role: 'assistant',
    content: [{ type: 'text', text }],
    stop_reason: cut ? 'max_tokens' : 'end_turn',
    usage: { input_tokens: 1200, output_tokens: 80 },
  };
}

function completion(content, cut) {
  const choice = { index: 0, message: { role: 'assistant', content } };
  return {
    choices: [{ ...choice, finish_reason: cut ? 'length' : 'stop' }],
    usage: { prompt_tokens: 1200, completion_tokens: 80, total_tokens: 1280 },
  };
}
