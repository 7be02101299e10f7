import { fingerprint, shownValue } from '../../readers/written.js';
import type { ContractChange } from '../contract-schema.js';

/** One way in which a declaration changed, and what that does to its users. */
export type Difference<Fact> = Fact & { breaking?: boolean; widens?: boolean };

export type OptionFact =
  | { kind: 'flag-added'; command?: string; required?: boolean; value?: string }
  | { kind: 'flag-removed'; command?: string; successor?: string }
  | { kind: 'spellings-added' | 'spellings-removed'; names: string[] }
  | { kind: 'variable-added'; required?: boolean; value?: string }
  | { kind: 'variable-removed'; listed?: boolean }
  | { kind: 'setting-added'; declared?: boolean; required?: boolean; value?: string }
  | { kind: 'setting-removed'; declared?: boolean }
  | { kind: 'file-added' | 'file-removed'; keys: number }
  | { kind: 'required' | 'optional' }
  | { kind: 'default-changed' | 'value-changed'; before?: string; after?: string };

export type OptionChange = ContractChange<'flag' | 'env' | 'setting', OptionFact>;

function weightOf({ breaking, widens }: Difference<object>): number {
  return Number(breaking ?? false) * 2 + Number(widens ?? false);
}

/** Gravest first. */
export function summarize<Fact extends object>(differences: readonly Difference<Fact>[]) {
  return {
    change: 'changed' as const,
    facts: differences.toSorted((a, b) => weightOf(b) - weightOf(a)),
    breaking: differences.some(({ breaking }) => breaking),
    ...(differences.some(({ widens }) => widens) && { widens: true }),
  };
}

interface Option {
  required?: boolean;
  value?: string;
  fallback?: string;
}

/** What flags, variables and settings share. With no `kind`, their values are not compared. */
export function changedOption(
  contract: Pick<OptionChange, 'kind' | 'name' | 'path' | 'line' | 'surface'>,
  [was, is]: [Option, Option],
  kind: 'default-changed' | 'value-changed' | undefined,
  others: readonly Difference<OptionFact>[] = [],
): OptionChange[] {
  const values = [was, is].map(({ value, fallback }) => value ?? fallback);
  const [before, after] = values.map((value) => shownValue(contract.name, value));
  const differences = [...others];
  if (is.required && !was.required) differences.push({ kind: 'required', breaking: true });
  if (kind && fingerprint(values[0]) !== fingerprint(values[1]))
    differences.push({ kind, before, after });
  return differences.length > 0 ? [{ ...contract, ...summarize(differences), before, after }] : [];
}
