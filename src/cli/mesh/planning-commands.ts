import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { clampBudget } from '../../agents/engine/budget.js';
import { holdsResults, preparedCsv, waveCsv } from '../../agents/engine/csv-contract.js';
import { occurredEvents } from '../../agents/engine/run/ledger.js';
import {
  parseSteps,
  parseUnits,
  selectWave,
  slice,
  summarizeSteps,
} from '../../agents/engine/slice.js';
import { parsePlan } from '../../agents/plan/plan-text.js';
import { isRecord } from '../../text/json.js';
import { wholeNumber } from '../options.js';
import type { Terminal } from '../terminal.js';
import { UserFiles } from '../user-files.js';
import { parsePercent } from './budget-commands.js';

interface InputOptions {
  inputJson: string;
}

interface SliceOptions extends InputOptions {
  outputJson?: string;
  maxSlices?: number;
}

interface WaveOptions {
  unitsJson: string;
  csvPath: string;
  maxActive: number;
  remainingFiveHour?: number;
  remainingWeekly?: number;
}

interface CsvOptions {
  csvPath: string;
  outputCsvPath: string;
}

export function registerPlanningCommands(mesh: Command, terminal: Terminal): void {
  /** Each command prints one line of JSON that starts with its name. */
  function printing<Options>(run: (options: Options, files: UserFiles) => Promise<object>) {
    return async (options: Options, command: Command) => {
      const result = await run(options, new UserFiles(command, terminal));
      terminal.print(JSON.stringify({ command: command.name(), ...result }));
    };
  }
  const planHelp = 'steps as JSON, or an st plan file (.jsonl)';

  mesh
    .command('plan_sync')
    .alias('plan-sync')
    .description('count the steps of a plan by status')
    .requiredOption('--input-json <path>', planHelp)
    .action(printing(planSync));

  mesh
    .command('slice')
    .description('turn the unfinished steps of a plan into units')
    .requiredOption('--input-json <path>', planHelp)
    .option('--output-json <path>', 'also write the units here')
    .option('--max-slices <n>', 'the most units to make', wholeNumber())
    .action(printing(sliceSteps));

  mesh
    .command('wave')
    .description('write the next wave as CSV: ready units whose scopes do not overlap')
    .requiredOption('--units-json <path>', 'the units, as `mesh slice` writes them')
    .requiredOption('--csv-path <path>', 'where to write the wave')
    .option('--max-active <n>', 'the most units in the wave', wholeNumber(1), 1)
    .option('--remaining-five-hour <percent>', 'clamp --max-active by this budget', parsePercent)
    .option('--remaining-weekly <percent>', 'clamp --max-active by this budget', parsePercent)
    .action(printing(wave));

  mesh
    .command('run_csv')
    .alias('run-csv')
    .description("check a wave's CSV and prepare its output file, unless that holds results")
    .requiredOption('--csv-path <path>', 'the wave')
    .requiredOption('--output-csv-path <path>', 'where its results go')
    .action(printing(runCsv));

  mesh
    .command('ledger')
    .description('keep only the entries of a ledger that record something that happened')
    .requiredOption('--input-json <path>', 'the ledger, a JSON object')
    .action(printing(ledger));
}

async function readSteps(name: string, files: UserFiles) {
  if (!name.endsWith('.jsonl')) return parseSteps(await files.json(name), name);
  return parseSteps(parsePlan(await files.text(name), name), name);
}

async function planSync({ inputJson }: InputOptions, files: UserFiles) {
  return summarizeSteps(await readSteps(inputJson, files));
}

async function sliceSteps({ inputJson, outputJson, maxSlices }: SliceOptions, files: UserFiles) {
  const units = slice(await readSteps(inputJson, files), maxSlices);
  if (outputJson !== undefined) {
    await files.requireDistinct(inputJson, outputJson, '--output-json');
    await files.write(outputJson, `${JSON.stringify({ units }, null, 2)}\n`);
  }
  return { units, unit_count: units.length };
}

async function wave(options: WaveOptions, files: UserFiles) {
  const { unitsJson, csvPath, remainingFiveHour = 100, remainingWeekly = 100 } = options;
  const units = parseUnits(await files.json(unitsJson), unitsJson);
  const clamp = clampBudget({ remainingFiveHour, remainingWeekly, maxThreads: options.maxActive });
  const selected = selectWave(units, clamp.maxActiveUnits);
  await files.requireDistinct(unitsJson, csvPath, '--csv-path');
  await files.write(csvPath, waveCsv(selected));
  return { units_in: units.length, units_selected: selected.length, csv_path: csvPath };
}

async function runCsv({ csvPath, outputCsvPath }: CsvOptions, files: UserFiles) {
  await files.requireDistinct(csvPath, outputCsvPath, '--output-csv-path');
  const table = await files.csv(csvPath);
  const prepared = preparedCsv(table, csvPath);
  const kept =
    existsSync(files.path(outputCsvPath)) && holdsResults(await files.bytes(outputCsvPath));
  if (!kept) await files.write(outputCsvPath, prepared);
  return {
    row_count: table.rows.length,
    csv_path: csvPath,
    output_csv_path: outputCsvPath,
    status: kept ? 'results_kept' : 'prepared',
  };
}

async function ledger({ inputJson }: InputOptions, files: UserFiles) {
  const entries = await files.json(inputJson);
  if (!isRecord(entries)) throw new InputError(`${inputJson} must hold one JSON object.`);
  return { events: occurredEvents(entries) };
}
