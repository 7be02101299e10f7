import { isRecord } from '../text/json.js';

export type Key = string | number;
export type Locator = (keys: readonly Key[]) => number | undefined;

export function isMapping(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && !(value instanceof Date);
}

/** A place in a JSON, YAML, TOML or XML document. Reading what is not there gives nothing, never an error. */
export class Entry {
  constructor(
    readonly value: unknown,
    private readonly locate: Locator,
    readonly keys: readonly Key[] = [],
  ) {}

  get key(): string {
    return String(this.keys.at(-1) ?? '');
  }

  get exists(): boolean {
    return this.value !== undefined;
  }

  /** A scalar, as text. */
  get text(): string | undefined {
    const { value } = this;
    if (typeof value === 'number' || typeof value === 'boolean') return String(value);
    return typeof value === 'string' ? value : undefined;
  }

  /** Any value on one line, with keys in order. */
  get written(): string {
    if (Array.isArray(this.value)) return `[${this.items.map((it) => it.written).join(', ')}]`;
    if (!isMapping(this.value)) return this.text ?? '';
    const pairs = this.entries.map((it) => `${it.key}: ${it.written}`);
    return `{${pairs.sort().join(', ')}}`;
  }

  get line(): number {
    return this.locate(this.keys) ?? 1;
  }

  /** The values of a mapping. */
  get entries(): Entry[] {
    return isMapping(this.value) ? Object.keys(this.value).map((key) => this.get(key)) : [];
  }

  /** The items of a list; a lone value counts as a list of one. */
  get items(): Entry[] {
    if (!Array.isArray(this.value))
      return this.value === undefined || this.value === null ? [] : [this];
    return this.value.map((item, index) => new Entry(item, this.locate, [...this.keys, index]));
  }

  get texts(): string[] {
    return this.items.flatMap((item) => item.text ?? []);
  }

  get(...keys: string[]): Entry {
    let { value } = this;
    for (const key of keys)
      value = isMapping(value) && Object.hasOwn(value, key) ? value[key] : undefined;
    return new Entry(value, this.locate, [...this.keys, ...keys]);
  }
}
