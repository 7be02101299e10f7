import type { Flag, Setting, Variable } from '../../readers/declarations.js';
import { fingerprint, shownValue } from '../../readers/written.js';
import type { Contract, ContractChange } from '../contract-schema.js';

/** One way in which a declaration changed, and what that does to its users. */
export type Difference<Fact> = Fact & { breaking?: boolean; widens?: boolean };

type OptionKind = 'flag' | 'env' | 'setting';

/** What a flag, a variable or a setting declares. */
type Terms = Pick<Flag, 'command'> & Pick<Variable, 'listed'> & Omit<Setting, 'name' | 'line'>;
type Site = Pick<Contract, 'name' | 'path' | 'line'>;
type Option = Site & Terms & { fallback?: string };

export type OptionFact =
  | ({ kind: `${OptionKind}-${'added' | 'removed'}`; successor?: string } & Terms)
  | { kind: 'spellings-added' | 'spellings-removed'; names: string[] }
  | { kind: 'file-added' | 'file-removed'; keys: number }
  | { kind: 'required' | 'optional' }
  | { kind: 'default-changed' | 'value-changed'; before?: string; after?: string };

export type OptionChange = ContractChange<OptionKind, OptionFact>;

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

export function publicContract<Kind extends string>(kind: Kind, { name, path, line }: Site) {
  return { kind, name, path, line, surface: 'public' } as const;
}

/** A new command, action or module has no users for a required option to break. */
export function addedOption(kind: OptionKind, option: Option, hasUsers = true): OptionChange {
  const { command, declared, required = false } = option;
  const after = shownValue(option.name, option.value ?? option.fallback);
  const facts = [{ kind: `${kind}-added`, command, declared, required, value: after } as const];
  const breaking = required && hasUsers;
  return { ...publicContract(kind, option), change: 'added', breaking, facts, after };
}

export function removedOption(kind: OptionKind, option: Option, renamedTo?: string): OptionChange {
  const { command, declared = false, listed } = option;
  const facts = [
    { kind: `${kind}-removed`, command, declared, listed, successor: renamedTo } as const,
  ];
  const breaking = kind === 'setting' ? declared : !listed;
  return { ...publicContract(kind, option), change: 'removed', breaking, facts, renamedTo };
}

/** With no `valueKind`, the values are not compared. */
export function changedOption(
  kind: OptionKind,
  [was, is]: [Option, Option],
  valueKind: 'default-changed' | 'value-changed' | undefined,
  others: readonly Difference<OptionFact>[] = [],
): OptionChange[] {
  const values = [was, is].map(({ value, fallback }) => value ?? fallback);
  // A flag that was renamed holds a credential if either name says so.
  const [before, after] = values.map((value) => shownValue(was.name, shownValue(is.name, value)));
  const differences = [...others];
  if (is.required && !was.required) differences.push({ kind: 'required', breaking: true });
  if (valueKind && fingerprint(values[0]) !== fingerprint(values[1]))
    differences.push({ kind: valueKind, before, after });
  const contract = { ...publicContract(kind, is), name: was.name, before, after };
  return differences.length > 0 ? [{ ...contract, ...summarize(differences) }] : [];
}
