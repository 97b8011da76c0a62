import type { Clock } from '../../base/time/clock.js';

const TICK_MS = 25;
const STALL_MS = 75;

/** Detects a stall: a time in which this process did not run. Inputs that were read before it may be out of date. */
export class StallWatch {
  #tickedAt = Number.POSITIVE_INFINITY;
  #endedAt = Number.NEGATIVE_INFINITY;

  constructor(private readonly clock: Clock) {}

  readonly start = (): void => {
    this.#check();
    this.#tickedAt = this.clock.now();
    this.clock.after(TICK_MS, this.start);
  };

  /** Whether a stall has ended since `at`. This checks the clock itself, because the timer may not have run yet. */
  stalledSince(at: number): boolean {
    this.#check();
    return at < this.#endedAt;
  }

  #check(): void {
    const now = this.clock.now();
    if (now - this.#tickedAt > STALL_MS) this.#endedAt = this.#tickedAt = now;
  }
}
