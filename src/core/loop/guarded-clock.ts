import type { Cancel, Clock } from '../../base/time/clock.js';

/**
 * The clock that a bench gives to its parts. Every timer's action runs inside `guard`, which handles anything that it
 * throws. `stop` cancels every timer.
 */
export class GuardedClock implements Clock {
  readonly #running = new Set<Cancel>();
  #stopped = false;

  constructor(
    private readonly clock: Clock,
    private readonly guard: (action: () => void) => void,
  ) {}

  now(): number {
    return this.clock.now();
  }

  after(ms: number, action: () => void): Cancel {
    if (this.#stopped) return () => {};
    const cancel = this.clock.after(ms, () => {
      this.#running.delete(cancel);
      this.guard(action);
    });
    this.#running.add(cancel);
    return () => {
      this.#running.delete(cancel);
      cancel();
    };
  }

  stop(): void {
    this.#stopped = true;
    for (const cancel of this.#running) cancel();
    this.#running.clear();
  }
}
