import type { Trait } from '../readers/resource.js';
import type { Entry } from './entry.js';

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
