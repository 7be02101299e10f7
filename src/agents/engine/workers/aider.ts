import { modelArguments, type Preset } from './preset.js';

export const aider: Preset = {
  name: 'aider',
  // aider does not install on Python 3.13 or later. uv fetches 3.12 where the machine lacks it.
  install: 'pipx run uv tool install --python 3.12 aider-chat',
  variables: [
    'ANTHROPIC_API_KEY',
    'OPENAI_API_KEY',
    'OPENAI_API_BASE',
    'OPENROUTER_API_KEY',
    'GEMINI_API_KEY',
    'DEEPSEEK_API_KEY',
  ],
  launch: ({ model, folder, prompt }) => ({
    args: [
      // Python cannot open the socket that Node gives a child as /dev/stdin.
      ...['--message-file', `${folder}/prompt.md`, '--yes-always'],
      ...['--no-auto-commits', '--no-dirty-commits', '--no-gitignore', '--no-detect-urls'],
      ...['--no-pretty', '--no-stream', '--no-check-update', '--no-analytics'],
      ...modelArguments(model),
    ],
    files: { [`${folder}/prompt.md`]: prompt },
    // aider wraps its output to the terminal's width, which would break a line of JSON.
    env: { COLUMNS: '100000' },
  }),
  read(stdout) {
    const cost = [...stdout.matchAll(/\$([\d.]+) session/g)].at(-1)?.[1];
    return { answer: stdout, usage: { costUsd: Number(cost) || undefined } };
  },
};
