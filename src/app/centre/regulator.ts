import type { Arrival } from './protocol.js';

/** In milliseconds. */
export interface ServicePlan {
  headway: number;
  /** For a train that is on time. */
  dwell: number;
  minDwell: number;
  maxDwell: number;
}

export interface Regulation {
  /** Against its place in the plan, and negative if early. Null if the plan starts from this train. */
  lateMs: number | null;
  /** Since the train before, if that is known. */
  headwayMs: number | null;
  dwellMs: number;
}

const MOST_PLATFORMS = 2000;

/**
 * Gives each train the dwell that sends it off on time. Trains are due one headway apart, counted from the first.
 * Were each timed from the train ahead, those behind a late one would take on its delay.
 */
export class Regulator {
  readonly #last = new Map<string, Arrival & { dueAt: number; farOut: boolean }>();

  constructor(private readonly plan: ServicePlan) {}

  /** Undefined for an arrival that has been heard already. Times are the platform's own, so the broker's delay is no error. */
  arrived(platform: string, arrival: Arrival): Regulation | undefined {
    const { headway, dwell, minDwell, maxDwell } = this.plan;
    const heard = this.#last.get(platform);
    const last = heard?.run === arrival.run ? heard : undefined;
    if (last ? arrival.seq <= last.seq : !heard && this.#last.size >= MOST_PLATFORMS) return undefined;
    const late = last && arrival.t - last.dueAt - headway;
    // One train a whole headway out, or two running that are half out, means that a train was cancelled or added.
    const farOut = late !== undefined && Math.abs(late) > headway / 2;
    const lateMs = late !== undefined && Math.abs(late) < headway && !(farOut && last?.farOut) ? late : null;
    this.#last.set(platform, { ...arrival, dueAt: arrival.t - (lateMs ?? 0), farOut: farOut && lateMs !== null });
    const dwellMs = Math.round(Math.min(maxDwell, Math.max(minDwell, dwell - (lateMs ?? 0))));
    return { lateMs, headwayMs: last ? arrival.t - last.t : null, dwellMs };
  }
}
