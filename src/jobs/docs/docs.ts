import { readFile, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { isProduction, type Skipped } from '../../change/change.js';
import { Audit, type AuditRequest, type AuditResult } from '../../docs-gate/audit.js';
import type { ConventionSheet } from '../../docs-gate/conventions/describe.js';
import { editBytes } from '../../docs-gate/edits.js';
import { findFixes, type DocsFix, type FixedFile } from '../../docs-gate/fixes.js';
import { InputError } from '../../errors.js';
import type { Contract } from '../../facts/contract-schema.js';
import type { Git } from '../../git/git.js';
import type { ReportOptions } from '../../report/assemble.js';
import { maskStrings } from '../../secrets/mask.js';
import { createRedactor } from '../../secrets/secrets.js';
import { replaceFile } from '../../system/replace-file.js';
import { list } from '../../text/phrases.js';
import { wordContract } from '../../wording/contracts.js';
import type { OpenChange } from '../change/open-change.js';

export type DocsOptions = Pick<ReportOptions, 'cache' | 'progress'> &
  Pick<AuditRequest, 'all' | 'within' | 'fast' | 'pullBody'>;

export interface DocsCheck extends Omit<AuditResult, 'faults'> {
  /** Those that the changed pages were held to. */
  conventions: ConventionSheet[];
}

export async function readContracts(
  opened: OpenChange,
  options: DocsOptions,
): Promise<{ contracts: Contract[]; skipped: Skipped[] }> {
  if (!opened.change.files.some(({ kind }) => isProduction(kind))) {
    return { contracts: [], skipped: [] };
  }
  const [{ openSubject }, { readCodeFacts }, { readSurfaceFacts }] = await Promise.all([
    import('../../report/assemble.js'),
    import('../../facts/code-facts.js'),
    import('../../facts/surface-facts.js'),
  ]);
  const subject = await openSubject(opened, options);
  const facts = await Promise.all([readCodeFacts(subject), readSurfaceFacts(subject)]);
  const found = facts.flatMap(({ contracts }) => contracts.map(wordContract));
  return {
    // Their names are printed, and go into commit messages.
    contracts: maskStrings(found, await createRedactor(opened.change)),
    skipped: facts.flatMap(({ skipped }) => skipped),
  };
}

export async function checkDocs(opened: OpenChange, options: DocsOptions = {}): Promise<DocsCheck> {
  const code = await readContracts(opened, options);
  options.progress?.('Checking the docs');
  const audit = await Audit.open({ ...opened, ...options, contracts: code.contracts });
  const { findings, alignment, pages, skipped } = await audit.run();
  const conventions = await audit.conventions(options.all ? 'all' : 'changed');
  return { findings, alignment, conventions, pages, skipped: [...code.skipped, ...skipped] };
}

/** For every group of pages, learned from those outside the change. */
export async function docsConventions(
  opened: OpenChange,
  options: DocsOptions = {},
): Promise<ConventionSheet[]> {
  return (await Audit.open({ ...opened, ...options, contracts: [] })).conventions('all');
}

/** The files as they are once every certain fix is made. Nothing is written. */
export async function fixDocs(opened: OpenChange, options: DocsOptions = {}): Promise<DocsFix> {
  const { contracts } = await readContracts(opened, options);
  options.progress?.('Fixing the docs');
  return findFixes({ ...opened, ...options, contracts });
}

/**
 * Makes the fixes in the work tree, whose line ends may differ from those that git stores.
 * Nothing is written unless every file still holds the text that was checked.
 */
export async function writeFixes(git: Git, files: readonly FixedFile[]): Promise<void> {
  const root = await realpath(git.root);
  const writes: { file: string; bytes: Buffer }[] = [];
  const stale: string[] = [];
  for (const { path, passes } of files) {
    const file = join(root, path);
    const isPlain = (await realpath(file).catch(() => undefined)) === file;
    let bytes: Buffer | undefined = isPlain ? await readFile(file) : undefined;
    for (const { text, edits } of passes) bytes &&= editBytes(bytes, text, edits);
    if (bytes) writes.push({ file, bytes });
    else stale.push(path);
  }
  if (stale.length > 0) {
    throw new InputError(
      `The work tree does not hold the checked version of ${list(stale, 3)}, so nothing was fixed. Check the target out, and run \`sounding docs fix --base REF\` there.`,
    );
  }
  for (const { file, bytes } of writes) await replaceFile(file, bytes);
}
