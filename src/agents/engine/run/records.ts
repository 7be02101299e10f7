import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../../errors.js';
import type { Git } from '../../../git/git.js';
import { spendRecordSchema, type SpendRecord } from './spend.js';

const spendLine = spendRecordSchema.extend({ v: z.literal(1) });

/** What `mesh run` keeps. It lives in the git folder, so the user's checkout gains no file. */
export class Records {
  readonly folder: string;
  readonly #spendFile: string;

  constructor(git: Git) {
    this.folder = join(git.commonDir, 'sounding', 'mesh');
    this.#spendFile = join(this.folder, 'spend.jsonl');
  }

  /** One short append each, so that several runs can share the file without a lock. */
  addSpend(record: SpendRecord): void {
    mkdirSync(this.folder, { recursive: true });
    appendFileSync(this.#spendFile, `${JSON.stringify({ v: 1, ...record })}\n`);
  }

  readonly spend = (): SpendRecord[] => {
    if (!existsSync(this.#spendFile)) return [];
    const lines = readFileSync(this.#spendFile, 'utf8').split('\n');
    return lines.flatMap((line, index) => {
      try {
        return line.trim() === '' ? [] : [spendLine.parse(JSON.parse(line))];
      } catch {
        throw new InputError(
          `${this.#spendFile}, line ${index + 1}: not a spend record. Mend or delete that line.`,
        );
      }
    });
  };

  /** Returns the file's path. */
  saveEvidence(name: string, text: string): string {
    const file = join(this.folder, 'evidence', `${name}.log`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `${text.trimEnd()}\n`);
    return file;
  }
}
