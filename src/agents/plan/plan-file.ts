import { readFile } from 'node:fs/promises';
import { dirname, relative, sep } from 'node:path';
import { codeOf, InputError } from '../../errors.js';
import { Git } from '../../git/git.js';
import { excludeLocally, isIgnored } from '../../git/ignore-rules.js';
import { withFileLock } from '../../system/file-lock.js';
import { realLocation, replaceFile } from '../../system/replace-file.js';
import { decode } from '../../text/decode.js';
import type { Item } from './item.js';
import { parsePlan, revisePlan, serializePlan, type Mutation, type Plan } from './plan-text.js';

export const defaultPlanPath = '.step/st-plan.jsonl';

export type Author = Omit<Mutation, 'now' | 'pid'>;

/** A plan on disk. Readers need no lock, because every write replaces the whole file at once. */
export class PlanFile {
  #prepared: Promise<string> | undefined;

  constructor(
    readonly path: string,
    readonly author: Author,
  ) {}

  /** A missing file reads as empty. */
  async text(): Promise<string> {
    const bytes = await readFile(this.path).catch((error: unknown) => {
      if (codeOf(error) === 'ENOENT') return Buffer.alloc(0);
      if (codeOf(error) !== 'EISDIR') throw error;
      throw new InputError(`${this.path} is a folder. Pass --file with the path of a plan file.`);
    });
    const decoded = decode(bytes);
    // Read as Latin-1, one damaged byte would garble every accent in the plan at the next write.
    const isSound = decoded && decoded.encoding !== 'latin1' && !decoded.text.includes('\0');
    if (isSound) return decoded.text;
    const line = bytes
      .toString()
      .split('\n')
      .findIndex((text) => /[\0\uFFFD]/.test(text));
    throw new InputError(
      `${this.path}, line ${line + 1}: not UTF-8 text. Save it as UTF-8, or restore it from git.`,
    );
  }

  async read(): Promise<Plan> {
    return parsePlan(await this.text(), this.path);
  }

  /** Applies `change` to the items as they stand under the lock. If it throws, nothing is written. */
  async update(change: (items: Item[], now: Date) => Item[], seqStep = 1): Promise<Plan> {
    let revised!: Plan;
    await this.rewrite((text, mutation) => {
      const plan = parsePlan(text, this.path);
      revised = revisePlan(plan, change(plan.items, mutation.now), mutation, seqStep);
      return serializePlan(revised, mutation);
    });
    return revised;
  }

  /** Replaces the text under the lock; `undefined` leaves it alone. Resolves to whether it wrote. */
  async rewrite(edit: (text: string, mutation: Mutation) => string | undefined): Promise<boolean> {
    const target = await (this.#prepared ??= prepare(this.path));
    return withFileLock(target, async (confirm) => {
      const text = edit(await this.text(), { ...this.author, now: new Date(), pid: process.pid });
      if (text === undefined) return false;
      confirm();
      await replaceFile(target, text);
      return true;
    });
  }
}

/** Resolves links, so that two names for one plan share one lock. */
async function prepare(path: string): Promise<string> {
  const target = await realLocation(path);
  await ensureIgnored(`${target}.lock`);
  return target;
}

async function ensureIgnored(lock: string): Promise<void> {
  const git = await Git.open(dirname(lock)).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
  if (!git || git.bare) return;
  const path = relative(git.root, lock).replaceAll(sep, '/');
  if (await isIgnored(git, path)) return;
  await excludeLocally(git, path);
  if (await isIgnored(git, path)) return;
  throw new InputError(
    `The lock ${path} must be ignored by git. Add it to .gitignore, and untrack it if it is tracked.`,
  );
}
