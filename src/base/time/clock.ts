// Clocks and timers. Code that takes a Clock can run in real time on a bench, or in virtual time in a simulation.

export type Cancel = () => void;

/** Monotonic time in milliseconds. The wall clock is never used for timing, as it jumps when a Pi first reaches NTP. */
export interface Clock {
  /** True if this clock's timers keep fractions of a millisecond. */
  readonly exact?: boolean;
  now(): number;
  after(ms: number, action: () => void): Cancel;
}

/** Node fires a timeout at once if it is longer than this. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** Real time, counted from the clock's creation. */
export class RealClock implements Clock {
  readonly #origin = performance.now();

  now(): number {
    return performance.now() - this.#origin;
  }

  after(ms: number, action: () => void): Cancel {
    const timer = setTimeout(action, Math.min(Math.max(0, Math.ceil(ms)), LONGEST_TIMEOUT_MS));
    return () => clearTimeout(timer);
  }
}

interface Deadline {
  at: number;
  action: () => void;
}

/**
 * A clock that moves only when told to. It steps from deadline to deadline, so one `advance` also runs the timers that
 * other timers set on the way.
 */
export class VirtualClock implements Clock {
  readonly exact = true;
  #now = 0;
  /** Sorted with the latest deadline first. If two are equal, the one that was set first runs first. */
  readonly #deadlines: Deadline[] = [];

  now(): number {
    return this.#now;
  }

  after(ms: number, action: () => void): Cancel {
    const deadline = { at: this.#now + Math.max(0, ms), action };
    const queue = this.#deadlines;
    queue.splice(queue.findLastIndex((other) => other.at > deadline.at) + 1, 0, deadline);
    return () => {
      const index = queue.lastIndexOf(deadline);
      if (index >= 0) queue.splice(index, 1);
    };
  }

  advance(ms: number): void {
    this.advanceUntil(() => false, ms);
  }

  /** Runs the next deadline and returns true. If none is due by `end`, moves the time to `end` and returns false. */
  step(end: number): boolean {
    const next = this.#deadlines.at(-1);
    if (!next || next.at > end) {
      if (Number.isFinite(end)) this.#now = end;
      return false;
    }
    this.#deadlines.pop();
    this.#now = next.at;
    next.action();
    return true;
  }

  /** Advances until `done()` is true, for at most `withinMs`. Returns false if the time ran out first. */
  advanceUntil(done: () => boolean, withinMs: number): boolean {
    const end = this.#now + withinMs;
    while (!done()) if (!this.step(end)) return false;
    return true;
  }
}

/** A timer for one action. Setting it again replaces the action that was waiting. */
export class Pending {
  #cancel: Cancel | undefined;

  constructor(private readonly clock: Clock) {}

  get waiting(): boolean {
    return this.#cancel !== undefined;
  }

  set(ms: number, action: () => void): void {
    this.cancel();
    this.#cancel = this.clock.after(ms, () => {
      this.#cancel = undefined;
      action();
    });
  }

  cancel(): void {
    this.#cancel?.();
    this.#cancel = undefined;
  }
}
