import type { Item } from '../../plan/item.js';
import { LockTable, rootsOf } from '../../plan/lock-roots.js';

interface Wave {
  units: string[];
  locks: LockTable;
}

/**
 * A unit starts as soon as it can, without waiting for the slowest of the wave before. It is
 * counted in the first wave that had room for it, after those of its dependencies.
 */
export class WaveLog {
  readonly #waves: Wave[] = [];
  readonly #numbers = new Map<string, number>();

  /** Returns the wave's number, from 1. */
  add(item: Item, limit: number): number {
    const roots = rootsOf(item);
    const after = Math.max(0, ...item.deps.map(({ id }) => this.#numbers.get(id) ?? 0));
    let wave = this.#waves
      .slice(after)
      .find(({ units, locks }) => units.length < limit && locks.holderOf(roots) === undefined);
    if (!wave) {
      wave = { units: [], locks: new LockTable() };
      this.#waves.push(wave);
    }
    wave.units.push(item.id);
    wave.locks.hold(item.id, roots);
    const number = this.#waves.indexOf(wave) + 1;
    this.#numbers.set(item.id, number);
    return number;
  }

  units(): string[][] {
    return this.#waves.map(({ units }) => units);
  }
}
