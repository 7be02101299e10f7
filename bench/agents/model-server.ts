// A model that follows a script: call the agent's shell tool once, then report. It speaks as much
// of the Anthropic, OpenAI and Gemini APIs as their command-line agents need.
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { text } from 'node:stream/consumers';

export interface Script {
  /** What the agent is told to run. */
  command: string;
  /** The same change as a whole file, for an agent that has no tools. */
  listing: string;
  answer: string;
}

type Turn = { tool: string; input: object } | { text: string };
type Events = Record<string, unknown>[];

const [input, output] = [100, 20];

function nextTurn(request: string, { command, listing, answer }: Script): Turn {
  if (/"(tool_result|function_call_output|functionResponse|tool_call_id)"/.test(request)) {
    return { text: answer };
  }
  const tool = /"name":"(Bash|bash|exec_command|run_shell_command)"/.exec(request)?.[1];
  if (!tool) return { text: `${listing}\n\n${answer}` };
  return {
    tool,
    input: tool === 'exec_command' ? { cmd: command } : { command, description: 'Edit' },
  };
}

function anthropic(turn: Turn): Events {
  const usage = { input_tokens: input, output_tokens: output };
  const [block, delta] =
    'tool' in turn
      ? [
          { type: 'tool_use', id: 'call_1', name: turn.tool, input: {} },
          { type: 'input_json_delta', partial_json: JSON.stringify(turn.input) },
        ]
      : [
          { type: 'text', text: '' },
          { type: 'text_delta', text: turn.text },
        ];
  const id = `msg_${block.type}`;
  const message = { id, type: 'message', role: 'assistant', model: 'scripted', content: [], usage };
  return [
    { type: 'message_start', message },
    { type: 'content_block_start', index: 0, content_block: block },
    { type: 'content_block_delta', index: 0, delta },
    { type: 'content_block_stop', index: 0 },
    {
      type: 'message_delta',
      delta: { stop_reason: 'tool' in turn ? 'tool_use' : 'end_turn' },
      usage,
    },
    { type: 'message_stop' },
  ];
}

function responses(turn: Turn): Events {
  const item =
    'tool' in turn
      ? {
          type: 'function_call',
          call_id: 'call_1',
          name: turn.tool,
          arguments: JSON.stringify(turn.input),
        }
      : { type: 'message', role: 'assistant', content: [{ type: 'output_text', text: turn.text }] };
  const usage = { input_tokens: input, output_tokens: output, total_tokens: input + output };
  return [
    { type: 'response.created', response: { id: 'response_1' } },
    { type: 'response.output_item.done', item },
    { type: 'response.completed', response: { id: 'response_1', usage } },
  ];
}

function chat(turn: Turn): Events {
  const call = 'tool' in turn && { name: turn.tool, arguments: JSON.stringify(turn.input) };
  const message = {
    role: 'assistant',
    content: 'text' in turn ? turn.text : null,
    ...(call && { tool_calls: [{ index: 0, id: 'call_1', type: 'function', function: call }] }),
  };
  const choice = { index: 0, message, delta: message, finish_reason: call ? 'tool_calls' : 'stop' };
  const usage = { prompt_tokens: input, completion_tokens: output, total_tokens: input + output };
  return [{ id: 'chat_1', model: 'scripted', choices: [choice], usage }];
}

function gemini(turn: Turn): Events {
  const part = 'tool' in turn ? { functionCall: { name: turn.tool, args: turn.input } } : turn;
  const usageMetadata = {
    promptTokenCount: input,
    candidatesTokenCount: output,
    totalTokenCount: input + output,
  };
  return [
    {
      candidates: [{ content: { role: 'model', parts: [part] }, finishReason: 'STOP' }],
      usageMetadata,
    },
  ];
}

const dialects: [RegExp, (turn: Turn) => Events][] = [
  [/\/messages(\?|$)/, anthropic],
  [/\/responses$/, responses],
  [/\/chat\/completions$/, chat],
  [/generateContent/i, gemini],
];

function serverSent(event: Events[number]): string {
  const name = typeof event.type === 'string' ? `event: ${event.type}\n` : '';
  return `${name}data: ${JSON.stringify(event)}\n\n`;
}

export async function startModelServer(script: Script): Promise<Server> {
  const server = createServer(async (request, response) => {
    const { url = '' } = request;
    const body = await text(request);
    const events = dialects.find(([path]) => path.test(url))?.[1](nextTurn(body, script));
    if (!events) {
      response.writeHead(404).end();
    } else if (/"stream": ?true/.test(body) || url.includes('alt=sse')) {
      response.writeHead(200, { 'content-type': 'text/event-stream' });
      response.end(events.map(serverSent).join(''));
    } else {
      response.writeHead(200, { 'content-type': 'application/json' });
      response.end(JSON.stringify(events[0]));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}
