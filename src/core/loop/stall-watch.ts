import type { Clock } from '../../base/time/clock.js';

const TICK_MS = 25;
const STALL_MS = 75;

/** Notices when this process has been held up, after which what it has read is old news. */
export class StallWatch {
  #tickedAt = Number.POSITIVE_INFINITY;
  #endedAt = Number.NEGATIVE_INFINITY;

  constructor(private readonly clock: Clock) {}

  readonly start = (): void => {
    this.#check();
    this.#tickedAt = this.clock.now();
    this.clock.after(TICK_MS, this.start);
  };

  /** Whether there has been a stall since that time. It looks afresh, since its own timer may not have run yet. */
  stalledSince(at: number): boolean {
    this.#check();
    return at < this.#endedAt;
  }

  #check(): void {
    const now = this.clock.now();
    if (now - this.#tickedAt > STALL_MS) this.#endedAt = this.#tickedAt = now;
  }
}
