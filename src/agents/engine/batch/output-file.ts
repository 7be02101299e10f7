import { readFile, realpath, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf, InputError } from '../../../errors.js';
import { realLocation, replaceFile } from '../../../system/replace-file.js';
import { parseCsv } from '../../../text/csv.js';
import { holdsResults } from '../csv-contract.js';
import { formatBatch, resumeBatch, type Batch } from './job.js';

/** Where `path` really is, fixed before any worker runs. */
export async function pinOutput(path: string): Promise<string> {
  const found = await stat(path).catch(() => undefined);
  if (found && !found.isFile()) throw new InputError(`The output ${path} must be a plain file.`);
  return realLocation(path);
}

/** The output CSV is also the record of progress. */
export async function withProgress(batch: Batch, output: string): Promise<Batch> {
  const bytes = await readFile(output).catch((error: unknown) => {
    if (codeOf(error) === 'ENOENT') return Buffer.alloc(0);
    throw error;
  });
  if (!holdsResults(bytes)) return batch;
  const resumed = resumeBatch(batch, parseCsv(bytes, output));
  if (resumed) return resumed;
  throw new InputError(
    `${output} holds results of other rows or another instruction. ` +
      'Choose another --output-csv-path, or pass --restart to discard them.',
  );
}

/** Workers can write beside the output, so a link that one of them left there is never followed. */
export async function saveBatch(batch: Batch, output: string): Promise<void> {
  const text = formatBatch(batch);
  if ((await realpath(dirname(output))) !== dirname(output)) {
    throw new InputError(`The folder of ${output} was replaced by a link while the batch ran.`);
  }
  await replaceFile(output, text);
}
