// Takes one unit through each named preset: the real agent, in the sandbox, against a scripted model.
// Usage: npm run build && npx tsx bench/agents/run.ts PRESET...     (with the agents on PATH)
import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { newItem } from '../../src/agents/plan/item.js';
import { defaultPlanPath, PlanFile } from '../../src/agents/plan/plan-file.js';
import { packageFile } from '../../src/system/package-files.js';
import { runProcess } from '../../src/system/run-process.js';
import { createRepository } from '../../test/support/repository.js';
import { startModelServer } from './model-server.js';

const inside = '--in-namespace';
const [first, ...presets] = process.argv.slice(2);

// Agents call home for updates and telemetry, so they run where only loopback exists.
if (first !== inside) {
  const again = [
    process.execPath,
    ...process.execArgv,
    import.meta.filename,
    inside,
    ...process.argv.slice(2),
  ];
  const namespace = [
    '--net',
    '--map-root-user',
    'sh',
    '-c',
    'ip link set lo up && exec "$@"',
    'sh',
  ];
  process.exit(spawnSync('unshare', [...namespace, ...again], { stdio: 'inherit' }).status ?? 1);
}
if (Object.keys(networkInterfaces()).join() !== 'lo') throw new Error('More than loopback is up.');

const server = await startModelServer({
  command: 'echo hello > greeting.txt',
  listing: 'greeting.txt\n```\nhello\n```',
  answer: 'Done.\n```json\n{"id":"greet","decision":"accept","proof_status":"skipped"}\n```',
});
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
const key = randomBytes(12).toString('hex');
const provider = {
  npm: '@ai-sdk/openai-compatible',
  options: { baseURL: `${url}/v1`, apiKey: key },
  models: { scripted: {} },
};

const settings: Record<string, { model: string; env: Record<string, string> }> = {
  codex: { model: 'scripted', env: { OPENAI_BASE_URL: `${url}/v1`, OPENAI_API_KEY: key } },
  claude: { model: 'sonnet', env: { ANTHROPIC_BASE_URL: url, ANTHROPIC_API_KEY: key } },
  gemini: { model: 'gemini-2.5-pro', env: { GOOGLE_GEMINI_BASE_URL: url, GEMINI_API_KEY: key } },
  opencode: {
    model: 'local/scripted',
    env: { OPENCODE_CONFIG_CONTENT: JSON.stringify({ provider: { local: provider } }) },
  },
  aider: { model: 'openai/scripted', env: { OPENAI_API_BASE: `${url}/v1`, OPENAI_API_KEY: key } },
};

for (const preset of presets) {
  const setting = settings[preset];
  if (!setting) throw new Error(`Choose from ${Object.keys(settings).join(', ')}.`);
  const repository = createRepository();
  repository.git('config', 'user.name', 'Bench');
  repository.git('config', 'user.email', 'bench@example.com');
  repository.commit({ 'README.md': 'Bench\n' });
  const unit = { scope: ['greeting.txt'], validation: ['grep -x hello greeting.txt'] };
  const plan = new PlanFile(join(repository.dir, defaultPlanPath), { actor: 'bench' });
  await plan.update(() => [newItem({ id: 'greet', step: 'Write hello in greeting.txt', ...unit })]);

  console.log(`\n${preset}: ${execFileSync(preset, ['--version'], { encoding: 'utf8' }).trim()}`);
  const { ok, stdout, stderr } = await runProcess({
    command: [
      ...[process.execPath, packageFile('dist/cli.js'), 'mesh', 'run', '--agent', preset],
      ...['--model', setting.model, '--max-attempts', '1', '--max-runtime-seconds', '180'],
    ],
    cwd: repository.dir,
    env: { PATH: process.env.PATH, HOME: process.env.HOME, ...setting.env },
  });
  console.log((stdout || stderr).trimEnd());
  if (!ok) process.exitCode = 1;
  rmSync(repository.dir, { recursive: true });
}
server.close();
server.closeAllConnections();
