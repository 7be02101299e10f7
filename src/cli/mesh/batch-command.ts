import { join, parse } from 'node:path';
import { Option, type Command } from 'commander';
import { escapeTerminal } from '../../render/escape.js';
import { InputError } from '../../errors.js';
import { Git } from '../../git/git.js';
import { runWorker } from '../../agents/engine/workers/worker.js';
import { unknownPlaceholders } from '../../agents/engine/batch/instruction.js';
import { createBatch, type Batch } from '../../agents/engine/batch/job.js';
import { pinOutput, saveBatch, withProgress } from '../../agents/engine/batch/output-file.js';
import { compileOutputSchema } from '../../agents/engine/batch/output-schema.js';
import { batchDefaults, runBatch } from '../../agents/engine/batch/run-batch.js';
import { withFileLock } from '../../system/file-lock.js';
import { addAgentOptions, openAgent, type AgentOptions } from '../agent-options.js';
import { untilInterrupted } from '../interrupt.js';
import { wholeNumber } from '../options.js';
import type { Terminal } from '../terminal.js';
import { UserFiles } from '../user-files.js';

interface BatchOptions extends AgentOptions {
  csvPath: string;
  instruction?: string;
  instructionFile?: string;
  idColumn?: string;
  outputCsvPath?: string;
  outputSchema?: string;
  maxConcurrency: number;
  maxWorkers?: number;
  maxRuntimeSeconds: number;
  readOnly?: boolean;
  restart?: boolean;
}

export function registerBatchCommand(mesh: Command, terminal: Terminal): void {
  const { concurrency, mostConcurrency, runtimeSeconds } = batchDefaults;
  const batch = mesh
    .command('batch')
    .description('run one worker for each row of a CSV, and export their results')
    .requiredOption('--csv-path <path>', 'the rows')
    .option('--instruction <template>', 'what to do for a row, with {column} placeholders')
    .addOption(
      new Option('--instruction-file <path>', 'read it from a file').conflicts('instruction'),
    )
    .option('--id-column <name>', 'the column that names each row')
    .option('--output-csv-path <path>', 'where results go (default: beside the input)')
    .option('--output-schema <schema>', 'JSON Schema that results must fit, inline or in a file')
    .option(
      '--max-concurrency <n>',
      `workers at once, up to ${mostConcurrency}`,
      wholeNumber(1),
      concurrency,
    )
    .option('--max-workers <n>', 'another name for --max-concurrency', wholeNumber(1))
    .option('--max-runtime-seconds <n>', 'time for each worker', wholeNumber(1), runtimeSeconds)
    .option('--read-only', 'let workers read the repository but not change it')
    .option('--restart', 'discard the results in the output file and run every row');
  addAgentOptions(batch).action((options: BatchOptions, command: Command) =>
    batchCommand(options, new UserFiles(command, terminal), terminal),
  );
}

async function batchCommand(options: BatchOptions, files: UserFiles, terminal: Terminal) {
  const fresh = await readBatch(options, files, terminal);
  const check =
    options.outputSchema === undefined ? undefined : await compileOutputSchema(fresh.outputSchema);
  const outputName = options.outputCsvPath ?? defaultOutput(options.csvPath, fresh);
  await files.requireDistinct(options.csvPath, outputName, '--output-csv-path');
  if (options.readOnly && options.sandbox === 'none') {
    throw new InputError('--read-only is enforced by the sandbox. Leave out --sandbox none.');
  }
  const cwd = files.path('.');
  const launcher = await openAgent(options, terminal, await gitFolders(cwd));
  const output = await pinOutput(files.path(outputName));

  await withFileLock(output, async () => {
    const batch = options.restart ? fresh : await withProgress(fresh, output);
    const stopped = await untilInterrupted((signal) =>
      runBatch(batch, {
        concurrency: Math.min(
          options.maxWorkers ?? options.maxConcurrency,
          batchDefaults.mostConcurrency,
        ),
        check,
        signal,
        work: (item, prompt) =>
          runWorker({
            ...launcher,
            prompt,
            cwd,
            signal,
            access: options.readOnly ? 'read' : 'write',
            env: {
              SOUNDING_ROLE: 'coder',
              SOUNDING_UNIT_ID: item.item_id,
              SOUNDING_JOB_ID: batch.id,
            },
            timeoutMs: options.maxRuntimeSeconds * 1000,
          }),
        save: () => {
          const { completed_items: done, failed_items: failed } = tally(batch);
          terminal.progress(`${done} of ${batch.items.length} rows done, ${failed} failed`);
          return saveBatch(batch, output);
        },
      }),
    );
    report(batch, outputName, stopped, terminal);
  });
}

async function readBatch(options: BatchOptions, files: UserFiles, terminal: Terminal) {
  const { instructionFile, idColumn, outputSchema } = options;
  const instruction = instructionFile ? await files.text(instructionFile) : options.instruction;
  if (instruction === undefined) {
    throw new InputError('Say what to do for each row, with --instruction or --instruction-file.');
  }
  const table = await files.csv(options.csvPath);
  for (const name of unknownPlaceholders(instruction, table.headers)) {
    terminal.warn(`warning: {${name}} names no column and stays as it is.`);
  }
  const schema = outputSchema === undefined ? undefined : await files.json(outputSchema);
  return createBatch({ table, instruction, idColumn, outputSchema: schema });
}

function defaultOutput(csvPath: string, batch: Batch): string {
  const { dir, name } = parse(csvPath === '-' ? 'batch' : csvPath);
  return join(dir, `${name}.agent-job-${batch.id.slice(0, 8)}.csv`);
}

/** They hold credentials and hooks, so workers do not see them. A batch needs no repository. */
async function gitFolders(cwd: string): Promise<string[]> {
  const git = await Git.open(cwd).catch(() => undefined);
  return git ? [git.commonDir, join(git.root, '.git')] : [];
}

function tally({ items }: Batch) {
  return {
    total_items: items.length,
    completed_items: items.filter((item) => item.status === 'completed').length,
    failed_items: items.filter((item) => item.status === 'failed').length,
  };
}

function report(batch: Batch, output: string, stopped: string | undefined, terminal: Terminal) {
  const counts = tally(batch);
  const failures = batch.items.filter((item) => item.status === 'failed').slice(0, 5);
  terminal.print(
    JSON.stringify({
      command: 'batch',
      job_id: batch.id,
      status: stopped ? 'cancelled' : 'completed',
      output_csv_path: output,
      ...counts,
      job_error: stopped ?? null,
      failed_item_errors: failures.map((item) => ({
        item_id: item.item_id,
        source_id: item.source_id || null,
        last_error: item.last_error,
      })),
    }),
  );
  const left = counts.total_items - counts.completed_items;
  if (left === 0) return;
  const first = failures[0] && ` ${failures[0].item_id}: ${escapeTerminal(failures[0].last_error)}`;
  terminal.warn(`${left} of ${counts.total_items} rows did not complete.${first ?? ''}`);
  terminal.warn('Run the same command again to retry only those.');
  terminal.exitCode = 1;
}
