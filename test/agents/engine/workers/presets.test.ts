import { wavesFiles } from '../../../../src/jobs/init/waves-setup.js';
import { presets } from '../../../../src/agents/engine/workers/agent.js';
import { lastJsonObject } from '../../../../src/agents/engine/workers/preset.js';
import { anchorPrograms, namedPrograms } from '../../../../src/agents/engine/workers/shell-line.js';
import { meshCase } from '../../../support/mesh.js';
import { sounding } from '../../../support/cli.js';
import { TestRepository } from '../../../support/repository.js';
import { chmodSync } from 'node:fs';

function jsonLines(...events) {
  return events.map((event) => JSON.stringify(event)).join('\n');
}

it.each([
  [
    'codex',
    jsonLines(
      { type: 'item.completed', item: { type: 'agent_message', text: 'Done' } },
      {
        type: 'turn.completed',
        usage: { input_tokens: 7, cached_input_tokens: 5, output_tokens: 2 },
      },
    ),
    { answer: 'Done', usage: { tokens: 9 } },
  ],
  ['codex', jsonLines({ type: 'turn.failed', error: { message: 'Quota' } }), { error: 'Quota' }],
  [
    'claude',
    jsonLines({ type: 'result', is_error: true, result: 'Bad key' }),
    { error: 'Bad key' },
  ],
  [
    'gemini',
    JSON.stringify(
      { response: 'Done', stats: { models: { m: { tokens: { total: 4 } } } } },
      null,
      2,
    ),
    { answer: 'Done', usage: { tokens: 4 } },
  ],
  [
    'opencode',
    jsonLines(
      { type: 'text', part: { text: 'Done' } },
      { type: 'step_finish', part: { cost: 0.5, tokens: { input: 3, output: 1 } } },
    ),
    { answer: 'Done', usage: { tokens: 4, costUsd: 0.5 } },
  ],
  ['aider', 'Cost: $0.01 message, $0.03 session.', { usage: { costUsd: 0.03 } }],
])('reads what %s prints', (name, stdout, expected) => {
  expect(presets.find((preset) => preset.name === name).read(stdout, '')).toMatchObject(expected);
});

it.each([
  ['opencode', { GEMINI_API_KEY: 'a' }, { GOOGLE_GENERATIVE_AI_API_KEY: 'a' }],
  [
    'opencode',
    { GEMINI_API_KEY: 'a', GOOGLE_GENERATIVE_AI_API_KEY: 'b' },
    { GOOGLE_GENERATIVE_AI_API_KEY: 'b' },
  ],
  [
    'claude',
    { ANTHROPIC_BASE_URL: 'http://a.test/x/v1' },
    { ANTHROPIC_BASE_URL: 'http://a.test/x' },
  ],
  ['claude', { ANTHROPIC_BASE_URL: 'http://a.test/x' }, { ANTHROPIC_BASE_URL: 'http://a.test/x' }],
])('gives %s %j as it wants it', (name, env, expected) => {
  const preset = presets.find((each) => each.name === name);
  expect(preset.variables).toEqual(expect.arrayContaining(Object.keys(env)));
  expect(preset.launch({ env }).env).toMatchObject(expected);
});

it("has the workflow install aider on Python 3.12, whatever the runner's is", () => {
  const [{ content }] = wavesFiles({ action: './' });
  expect(content).toMatch(/aider\) .*uv tool install --python 3\.12 aider-chat ;;/);
});

it('finds the last object in prose and fences', () => {
  expect(lastJsonObject('{"a":1}\nNow:\n```json\n{\n  "b": {"c": 2}\n}\n```\nBye {x}')).toEqual({
    b: { c: 2 },
  });
});

it("takes a preset's result from its last message, and gives it no other agent's key", async () => {
  const result = JSON.stringify({ id: 'a', decision: 'accept', proof_status: 'skipped' });
  const printed = jsonLines({
    type: 'result',
    result,
    total_cost_usd: 0.25,
    usage: { input_tokens: 5 },
  });
  const script = `#!/bin/sh\necho "$ANTHROPIC_API_KEY|$OPENAI_API_KEY" >a.txt\nprintf '%s' '${printed}'\n`;
  const bin = new TestRepository().write({ claude: script }).dir;
  chmodSync(`${bin}/claude`, 0o755);
  const mesh = await meshCase([{ id: 'a', validation: ['grep -x "own|" a.txt'] }]);
  const env = {
    PATH: `${bin}:${process.env.PATH}`,
    ANTHROPIC_API_KEY: 'own',
    OPENAI_API_KEY: 'other',
  };
  const args = ['mesh', 'run', '--file', mesh.plan.path, '--agent', 'claude', '--sandbox', 'none'];
  const { stdout } = await sounding(mesh.repository.dir, args, { env });
  expect(stdout).toContain('completed 1, tokens 10, cost_usd 0.5');
});

it.each([
  ['./w.js data.txt', "'DIR/w.js' data.txt"],
  ['A=1 timeout 5 node --no-warnings w.js', "A=1 timeout 5 node --no-warnings 'DIR/w.js'"],
  ['cat data.txt | node "w.js" >data.txt', "cat data.txt | node 'DIR/w.js' >data.txt"],
  ['sh -c data.txt', 'sh -c data.txt'],
])('anchors the scripts of `%s`, and no other file', (line, expected) => {
  const { dir } = new TestRepository().write({ 'w.js': '', 'data.txt': '' });
  expect(anchorPrograms(line, namedPrograms(line, dir, {}))).toBe(expected.replace('DIR', dir));
});
