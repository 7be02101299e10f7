import { isProduction, type Skipped } from '../change/change.js';
import { groupBy } from '../collections.js';
import { Audit } from '../docs/audit.js';
import type { ConventionSheet } from '../docs/conventions/describe.js';
import { editBytes, type Edit } from '../docs/edits.js';
import type { DocsReport, Finding } from '../docs/schema.js';
import { isFixable } from '../docs/suggestions.js';
import type { Contract } from '../impact/contract-schema.js';
import type { ReportOptions } from '../report/assemble.js';
import { redact } from '../secrets/secrets.js';
import type { OpenChange } from './open-change.js';

export interface DocsOptions extends Pick<ReportOptions, 'cache' | 'fast' | 'progress'> {
  /** Every page, and every finding whether or not the change caused it. */
  all?: boolean;
  pullBody?: string;
}

export interface DocsCheck extends DocsReport {
  /** Those that the changed pages were held to. */
  conventions: ConventionSheet[];
  pages: number;
  skipped: Skipped[];
}

export async function readContracts(
  opened: OpenChange,
  options: DocsOptions,
): Promise<{ contracts: Contract[]; skipped: Skipped[] }> {
  if (!opened.change.files.some(({ kind }) => isProduction(kind))) {
    return { contracts: [], skipped: [] };
  }
  const [{ openSubject }, { readCodeFacts }, { readSurfaceFacts }] = await Promise.all([
    import('../report/assemble.js'),
    import('../impact/code-facts.js'),
    import('../impact/surface-facts.js'),
  ]);
  const subject = await openSubject(opened, options);
  const facts = await Promise.all([readCodeFacts(subject), readSurfaceFacts(subject)]);
  return {
    contracts: facts.flatMap(({ contracts }) => contracts),
    skipped: facts.flatMap(({ skipped }) => skipped),
  };
}

async function audit(opened: OpenChange, options: DocsOptions) {
  const { contracts, skipped } = await readContracts(opened, options);
  options.progress?.('Checking the docs');
  const docs = await Audit.open({ ...opened, ...options, contracts });
  const result = await docs.run();
  const findings = result.findings.map((each) => ({ ...each, message: redact(each.message) }));
  return { ...result, docs, findings, skipped: [...skipped, ...result.skipped] };
}

export async function checkDocs(opened: OpenChange, options: DocsOptions = {}): Promise<DocsCheck> {
  const { docs, findings, alignment, pages, skipped } = await audit(opened, options);
  const conventions = await docs.conventions(options.all ? 'all' : 'changed');
  return { findings, alignment, conventions, pages, skipped };
}

/** For every group of pages, learned from those outside the change. */
export async function docsConventions(
  opened: OpenChange,
  options: DocsOptions = {},
): Promise<ConventionSheet[]> {
  return (await Audit.open({ ...opened, ...options, contracts: [] })).conventions('all');
}

export interface FixedFile {
  path: string;
  mode: string;
  bytes: Buffer;
  /** The text that was checked, and the edits to it. */
  text: string;
  edits: Edit[];
}

export interface DocsFix {
  files: FixedFile[];
  fixed: Finding[];
  remaining: Finding[];
}

/** The files as they are once every certain fix is made. Nothing is written. */
export async function fixDocs(opened: OpenChange, options: DocsOptions = {}): Promise<DocsFix> {
  const { head } = opened.change;
  const { faults, findings } = await audit(opened, options);
  const files: FixedFile[] = [];
  for (const [path, fixable] of groupBy(faults.filter(isFixable), (fault) => fault.path)) {
    const [original, text = ''] = await Promise.all([head.bytes(path), head.text(path)]);
    const edits = fixable.flatMap((fault) => fault.edits ?? []);
    const bytes = original && editBytes(original, text, edits);
    const mode = head.files.get(path)?.mode ?? '100644';
    if (bytes) files.push({ path, mode, bytes, text, edits });
  }
  const edited = new Set(files.map(({ path }) => path));
  const sorted = groupBy(findings, ({ fixable, path }) => fixable === true && edited.has(path));
  return { files, fixed: sorted.get(true) ?? [], remaining: sorted.get(false) ?? [] };
}
