import { roundToMicrosecond } from '../../base/time/duration.js';
import { type Breakdown, noShares, SHARES, type StopMeasure, type Wait } from './measure.js';

export interface Summary {
  count: number;
  min: number;
  mean: number;
  p50: number;
  p95: number;
  p99: number;
  max: number;
}

/** Percentiles are by nearest rank, so each is a value that was measured. Null when there are no values. */
export function summarise(...lists: (readonly number[])[]): Summary | null {
  const count = lists.reduce((sum, list) => sum + list.length, 0);
  if (!count) return null;
  const sorted = new Float64Array(count);
  let offset = 0;
  for (const list of lists) {
    sorted.set(list, offset);
    offset += list.length;
  }
  sorted.sort();
  const at = (percent: number) => sorted[Math.max(0, Math.ceil((count * percent) / 100) - 1)] ?? 0;
  const mean = roundToMicrosecond(sorted.reduce((sum, value) => sum + value) / count);
  return { count, min: at(0), mean, p50: at(50), p95: at(95), p99: at(99), max: at(100) };
}

export interface LatencySummary {
  /** How many stops were measured. */
  count: number;
  closeToAtcMs: Summary | null;
  buttonToAtcMs: Summary | null;
  /** The least and the most that close-to-ATC can have been at the terminals. Null if no stop can say. */
  atPinsMs: { min: Summary; max: Summary; toRelay: boolean } | null;
  /** The mean of each share. Together they add up to the mean of close-to-ATC. */
  breakdownMs: Breakdown;
  /** How many stops waited for each thing. */
  waitedFor: Partial<Record<Wait, number>>;
  /** In how many stops the PSDs reopened. */
  reopened: number;
}

/** Collects stops for a summary. It keeps only a few numbers from each. */
export class LatencyTally {
  readonly closeToAtcMs: number[] = [];
  readonly #buttonToAtcMs: number[] = [];
  readonly #atPins = { min: [] as number[], max: [] as number[], toRelay: true };
  readonly #totals = noShares();
  readonly #waitedFor = new Map<Wait, number>();
  #reopened = 0;

  get count(): number {
    return this.closeToAtcMs.length;
  }

  readonly add = (stop: StopMeasure): void => {
    this.closeToAtcMs.push(stop.closeToAtcMs);
    if (stop.buttonToAtcMs !== null) this.#buttonToAtcMs.push(stop.buttonToAtcMs);
    for (const share of SHARES) this.#totals[share] += stop.breakdownMs[share];
    for (const wait of stop.waitedFor) this.#waitedFor.set(wait, (this.#waitedFor.get(wait) ?? 0) + 1);
    if (stop.reopened) this.#reopened++;
    if (!stop.atPinsMs) return;
    this.#atPins.min.push(stop.atPinsMs.min);
    this.#atPins.max.push(stop.atPinsMs.max);
    this.#atPins.toRelay &&= stop.atPinsMs.to === 'relay';
  };

  summary(): LatencySummary {
    return LatencyTally.together([this]);
  }

  static together(tallies: readonly LatencyTally[]): LatencySummary {
    const sum = (of: (tally: LatencyTally) => number) => tallies.reduce((total, tally) => total + of(tally), 0);
    const count = sum((tally) => tally.count);
    const breakdownMs = noShares();
    for (const share of SHARES) {
      breakdownMs[share] = roundToMicrosecond(sum((tally) => tally.#totals[share]) / Math.max(1, count));
    }
    const waits = tallies.flatMap((tally) => [...tally.#waitedFor.keys()]);
    const [min, max] = (['min', 'max'] as const).map((end) => summarise(...tallies.map((tally) => tally.#atPins[end])));
    return {
      count,
      closeToAtcMs: summarise(...tallies.map((tally) => tally.closeToAtcMs)),
      buttonToAtcMs: summarise(...tallies.map((tally) => tally.#buttonToAtcMs)),
      atPinsMs: min && max ? { min, max, toRelay: tallies.every((tally) => tally.#atPins.toRelay) } : null,
      breakdownMs,
      waitedFor: Object.fromEntries(waits.map((wait) => [wait, sum((tally) => tally.#waitedFor.get(wait) ?? 0)])),
      reopened: sum((tally) => tally.#reopened),
    };
  }
}
