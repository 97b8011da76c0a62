import { doorOf, entriesOf } from '../../base/signals/names.js';
import { roundToMicrosecond } from '../../base/time/duration.js';
import type { TraceRecord } from '../../base/trace/records.js';

/** One door's closing strokes, from its close order to its lock. */
export interface DoorStroke {
  door: number;
  count: number;
  meanMs: number;
  minMs: number;
  maxMs: number;
  /** From the first stroke to the last, by the straight line that fits them best. Null with under three. */
  driftMs: number | null;
  /** In how many stops it was the last to lock. */
  last: number;
}

interface Sums {
  count: number;
  total: number;
  /** Each stroke times its place in the run. */
  weighted: number;
  min: number;
  max: number;
  last: number;
}

/** Doors that were still opening close in about the time that they had been open. */
export const isWholeStroke = (openMs: number, strokeMs: number): boolean => openMs > 1.05 * strokeMs + 100;

/** Times every door's closing, in memory that does not grow. A stroke that was interrupted, or was not a whole one, is left out. */
export class Strokes {
  readonly #sums = new Map<number, Sums>();
  /** The doors that are open, and how far each has got: from an open order to a close order. */
  readonly #open = new Map<number, 'opening' | 'interrupted' | number>();
  readonly #unlockedAt = new Map<number, number>();
  readonly #ownOrders = new Set<number>();

  readonly listener = (record: TraceRecord): void => {
    if (record.kind !== 'inputs' && record.kind !== 'outputs') return;
    for (const [signal, level] of entriesOf<string>(record.set)) {
      const door = doorOf(signal);
      if (signal.startsWith('DOOR_CLOSED_') && door) {
        const since = this.#open.get(door);
        if (level) this.#open.delete(door);
        else if (since === undefined) {
          this.#open.set(door, 'opening');
          this.#unlockedAt.set(door, record.t);
        }
        if (
          level &&
          typeof since === 'number' &&
          isWholeStroke(since - (this.#unlockedAt.get(door) ?? since), record.t - since)
        )
          this.#add(door, record.t - since);
      } else if (/^(DOOR|PSD)_CLOSE/.test(signal)) {
        if (door) this.#ownOrders.add(door);
        const ordered = door ? [door] : [...this.#open.keys()].filter((each) => !this.#ownOrders.has(each));
        for (const each of ordered) this.#order(each, level === 1, record.t);
      } else if (level && /^(STALE|DOOR_OBSTRUCTED|DOOR_ISOLATED)/.test(signal)) {
        for (const each of door ? [door] : this.#open.keys())
          if (this.#open.has(each)) this.#open.set(each, 'interrupted');
      }
    }
  };

  countLast(doors: readonly number[]): void {
    for (const door of doors) this.#sumsOf(door).last++;
  }

  summary(): DoorStroke[] {
    return [...this.#sums]
      .filter(([, { count }]) => count)
      .sort(([a], [b]) => a - b)
      .map(([door, { count, total, weighted, min, max, last }]) => {
        const drift = (12 * (weighted - (total * (count - 1)) / 2)) / (count * (count + 1));
        const [meanMs = 0, minMs = 0, maxMs = 0, driftMs = 0] = [total / count, min, max, drift].map(
          roundToMicrosecond,
        );
        return { door, count, meanMs, minMs, maxMs, driftMs: count < 3 ? null : driftMs || 0, last };
      });
  }

  #order(door: number, on: boolean, t: number): void {
    const since = this.#open.get(door);
    if (on && since === 'opening') this.#open.set(door, t);
    else if (!on && typeof since === 'number') this.#open.set(door, 'interrupted');
  }

  #add(door: number, ms: number): void {
    const sums = this.#sumsOf(door);
    sums.weighted += sums.count++ * ms;
    sums.total += ms;
    sums.min = Math.min(sums.min, ms);
    sums.max = Math.max(sums.max, ms);
  }

  #sumsOf(door: number): Sums {
    const sums = this.#sums.get(door) ?? {
      count: 0,
      total: 0,
      weighted: 0,
      min: Number.POSITIVE_INFINITY,
      max: 0,
      last: 0,
    };
    this.#sums.set(door, sums);
    return sums;
  }
}
