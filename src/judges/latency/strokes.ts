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
  /** How much the stroke grew over the run, by a straight-line fit. This is null with fewer than three strokes. */
  driftMs: number | null;
  /** In how many stops it was the last to lock. */
  last: number;
}

interface Sums {
  count: number;
  total: number;
  /** The sum of each stroke multiplied by its index in the run. It is used to fit the drift. */
  weighted: number;
  min: number;
  max: number;
  last: number;
}

/**
 * Whether the doors closed from fully open. If they were still opening, they close in about the time since they
 * unlocked.
 */
export const isWholeStroke = (openMs: number, strokeMs: number): boolean => openMs > 1.05 * strokeMs + 100;

/** Times every door's closing, in bounded memory. A stroke that was interrupted or incomplete is left out. */
export class Strokes {
  readonly #sums = new Map<number, Sums>();
  /** The state of each door that is open. A number is the time at which its close order came. */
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
