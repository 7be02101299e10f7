function occurred(value: unknown): boolean {
  if (typeof value === 'number') return value > 0;
  if (typeof value === 'string') return !['', 'none'].includes(value.trim().toLowerCase());
  if (typeof value === 'object' && value !== null) return Object.keys(value).length > 0;
  return value === true;
}

/** The entries of a ledger that record something that happened. Nested values are left as they are. */
export function occurredEvents(ledger: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(ledger).filter(([, value]) => occurred(value)));
}
