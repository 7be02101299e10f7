import type { Entry } from '../../formats/entry.js';

/** One thing that is true of a resource: its `image` is `postgres:16`. */
export interface Trait {
  label: string;
  value: string;
  /** Gaining an `exposure` or losing a `protection` widens access; losing an `offer` breaks its users. */
  effects?: readonly ('exposure' | 'protection' | 'offer')[];
}

export interface Resource {
  /** Unique among resources of the same noun. */
  name: string;
  noun: string;
  line: number;
  traits: Trait[];
  /** It says who may do what. */
  grants?: boolean;
  /** Removing it deletes data. */
  stateful?: boolean;
  /** Its file adds to another, for one environment. */
  overlay?: boolean;
  /** A former name, which the change declares. */
  movedFrom?: string;
}

export function traits(
  label: string,
  values: Entry | readonly string[],
  ...effects: NonNullable<Trait['effects']>
): Trait[] {
  const texts = 'items' in values ? values.items.map((item) => item.written) : values;
  return texts.map((value) => ({ label, value, effects }));
}

/** `label: true`, as a trait that is there or not. */
export function switchedOn(
  label: string,
  entry: Entry,
  ...effects: NonNullable<Trait['effects']>
): Trait[] {
  return entry.text === 'true' ? traits('setting', [label], ...effects) : [];
}

/** A digest changes weekly and says nothing to a reader. */
export function shortImage(image: string): string {
  return image.replace(/(@sha256:[\da-f]{7})[\da-f]+/, '$1');
}
