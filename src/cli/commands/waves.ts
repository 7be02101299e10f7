import type { Command } from 'commander';
import { escapeTerminal } from '../../render/escape.js';
import { InputError } from '../../errors.js';
import { connectRepository } from '../../jobs/connect.js';
import type { Job } from '../../jobs/job.js';
import { forecastIssues, type WavesPlan } from '../../jobs/waves/forecast.js';
import { addAgentOptions, hiringOf, type AgentOptions } from '../agent-options.js';
import { untilInterrupted } from '../interrupt.js';
import { formatOption, repoOf } from '../options.js';
import type { Terminal } from '../terminal.js';
import { wavesListing } from '../waves-listing.js';

interface WavesOptions extends AgentOptions {
  dryRun?: boolean;
  format: 'text' | 'json';
}

export function register(program: Command, terminal: Terminal): void {
  const waves = program
    .command('waves')
    .description('turn the issues labelled sounding:ready into proven pull requests')
    .option('--dry-run', 'show the waves; needs no agent and writes nothing')
    .addOption(formatOption('text', 'json'));
  addAgentOptions(waves).action(async (options: WavesOptions, command: Command) => {
    const { dryRun = false } = options;
    const connected = await connectRepository(repoOf(command, terminal), terminal.env, dryRun);
    const job = { ...connected, log: (message: string) => terminal.warn(escapeTerminal(message)) };
    const plan = dryRun ? await forecastIssues(job) : await work(job, options, terminal);
    for (const note of plan.notes) terminal.warn(`note: ${escapeTerminal(note)}`);
    if (options.format === 'json') terminal.printJson({ schemaVersion: 1, dryRun, ...plan });
    else terminal.print(wavesListing(plan, dryRun, terminal.colours));
  });
}

async function work(job: Job, options: WavesOptions, terminal: Terminal): Promise<WavesPlan> {
  const { runWaves } = await import('../../jobs/waves/waves.js');
  const { hireCrew } = await import('../../jobs/waves/crew.js');
  const hiring = hiringOf(options, terminal);
  const run = await untilInterrupted((signal) =>
    runWaves(job, { signal, hire: (settings) => hireCrew(hiring, settings) }),
  );
  if (!run) {
    throw new InputError(
      'Waves are off until an agent is configured. Pass --agent or --agent-command, set `waves.agent`, or use --dry-run.',
    );
  }
  const started = run.issues.filter(({ number }) => run.waves.flat().includes(number));
  const undelivered = started.some(({ state }) => state !== 'review');
  if (undelivered || run.refusals.length > 0) terminal.exitCode = 1;
  return run;
}
