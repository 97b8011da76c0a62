export type Cancel = () => void;

/** Monotonic milliseconds. Nothing is timed on the wall clock, which jumps when a Pi first reaches NTP. */
export interface Clock {
  /** Its timers keep fractions of a millisecond. */
  readonly exact?: boolean;
  now(): number;
  after(ms: number, action: () => void): Cancel;
}

/** Node runs a longer timeout at once. */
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

/** Time that moves only when told, from deadline to deadline, so that chained timers cascade in one jump. */
export class VirtualClock implements Clock {
  readonly exact = true;
  #now = 0;
  /** Latest first. Of equal deadlines, the one set first runs first. */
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

  /** Runs the next deadline, or if none is due by `end` goes there. Says whether one ran. */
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

  /** Runs until `done`, for `withinMs` at most, and says whether `done` came. */
  advanceUntil(done: () => boolean, withinMs: number): boolean {
    const end = this.#now + withinMs;
    while (!done()) if (!this.step(end)) return false;
    return true;
  }
}

/** One thing that is due to happen. Setting it again replaces it. */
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
