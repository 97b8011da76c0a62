import type { Arrival } from './protocol.js';

/** All times are in milliseconds. */
export interface ServicePlan {
  headway: number;
  /** The dwell for a train that is on time. */
  dwell: number;
  minDwell: number;
  maxDwell: number;
}

export interface Regulation {
  /**
   * How late the train is against the plan. It is negative if the train is early, and null if the plan starts from this
   * train.
   */
  lateMs: number | null;
  /** The time since the previous train arrived, or null if that is not known. */
  headwayMs: number | null;
  dwellMs: number;
}

const MOST_PLATFORMS = 2000;

/**
 * Gives each train the dwell that makes it leave on time. Trains are due one headway apart, counted from the first
 * train. If each were timed from the train ahead, one late train would make all those behind it late.
 */
export class Regulator {
  readonly #last = new Map<string, Arrival & { dueAt: number; farOut: boolean }>();

  constructor(private readonly plan: ServicePlan) {}

  /**
   * Returns undefined for an arrival that has been heard already. The times come from the platform's own clock, so a
   * delay at the broker does not affect them.
   */
  arrived(platform: string, arrival: Arrival): Regulation | undefined {
    const { headway, dwell, minDwell, maxDwell } = this.plan;
    const heard = this.#last.get(platform);
    const last = heard?.run === arrival.run ? heard : undefined;
    if (last ? arrival.seq <= last.seq : !heard && this.#last.size >= MOST_PLATFORMS) return undefined;
    const late = last && arrival.t - last.dueAt - headway;
    // If a train is a whole headway off the plan, or two in a row are over half a headway off, then a train was
    // cancelled or added. The plan starts again from this one.
    const farOut = late !== undefined && Math.abs(late) > headway / 2;
    const lateMs = late !== undefined && Math.abs(late) < headway && !(farOut && last?.farOut) ? late : null;
    this.#last.set(platform, { ...arrival, dueAt: arrival.t - (lateMs ?? 0), farOut: farOut && lateMs !== null });
    const dwellMs = Math.round(Math.min(maxDwell, Math.max(minDwell, dwell - (lateMs ?? 0))));
    return { lateMs, headwayMs: last ? arrival.t - last.t : null, dwellMs };
  }
}
