import type { ChangedFile } from '../change/change.js';
import type { DocsReport } from '../docs-gate/schema.js';
import type { Architecture } from '../facts/architecture/schema.js';
import type { Contract } from '../facts/contract-schema.js';
import type { Level, Likelihood, Risk } from '../facts/risk/schema.js';

/** What rules read. A report holds all of it, so a stored report gives the same findings. */
export interface Facts {
  files: readonly Pick<ChangedFile, 'path' | 'status' | 'kind' | 'type' | 'mode' | 'added'>[];
  risk: Pick<Risk, 'hardRules'>;
  likelihood: Pick<Likelihood, 'missingCompanions'>;
  architecture: Pick<Architecture, 'brokenImports' | 'newCycles' | 'untested' | 'testsTraced'>;
  contracts: readonly Contract[];
  secrets: readonly { path: string; line: number; rule: string }[];
  docs: Pick<DocsReport, 'findings'>;
}

export const severities = ['error', 'warning', 'info'] as const;
type Severity = (typeof severities)[number];

export interface Subject {
  path: string;
  /** In the new file. */
  line?: number;
  /** Tells it from others of its rule in the file. It holds nothing that a later push would shift. */
  key?: string;
  /** The change is at least of this level. */
  level?: Level;
  accepted?: { reason: string };
}

/** `subject` also carries the facts that the finding rests on, under any other names. */
export function finding<Rule extends string, About extends Subject>(
  rule: Rule,
  severity: Severity,
  subject: About,
): Subject & About & { rule: Rule; severity: Severity } {
  return { ...subject, rule, severity };
}

export function addedPaths({ files }: Facts): Set<string> {
  return new Set(files.filter(({ status }) => status === 'added').map(({ path }) => path));
}

export function aboutContract(contract: Contract, added?: ReadonlySet<string>) {
  const { kind, name, path, line, change } = contract;
  // A removal's line is in the old file, unless a new file, such as a migration, does the removing.
  const isGone = change === 'removed' && !added?.has(path);
  return { path, line: isGone ? undefined : line, key: `${kind} ${name}`, contract };
}
