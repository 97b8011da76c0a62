import type { Clock, VirtualClock } from '../../base/time/clock.js';
import { Stopped } from './outcome.js';

/** A day of flashing lamp takes a fifth of this. */
const MOST_EVENTS = 1_000_000;
/** In real time, how often `done` is asked when nothing has happened. */
const LOOK_MS = 50;

/** Lets a run's time pass, on either kind of clock. */
export class Pace {
  /** In real time, the latest that this process has woken. */
  longestStallMs = 0;
  #events = 0;
  #wake: (() => void) | undefined;

  constructor(private readonly clock: Clock) {}

  /** Says that something has changed. */
  readonly wake = (): void => this.#wake?.();

  /** Returns when `done` is true at the end of an instant, or at the time `deadline`. */
  async until(done: () => boolean, deadline: number): Promise<void> {
    const { clock } = this;
    if (isVirtual(clock)) {
      do {
        clock.advanceUntil(() => this.#count() || done(), Math.max(0, deadline - clock.now()));
        clock.advanceUntil(() => this.#count(), 0);
      } while (!done() && deadline - clock.now() > 1e-6);
      return;
    }
    while (!done() && clock.now() < deadline) {
      const due = Math.min(clock.now() + LOOK_MS, deadline);
      await new Promise<void>((resolve) => {
        const cancel = clock.after(due - clock.now(), resolve);
        this.#wake = () => {
          cancel();
          resolve();
        };
      });
      this.longestStallMs = Math.max(this.longestStallMs, clock.now() - due);
    }
  }

  #count(): false {
    if (++this.#events <= MOST_EVENTS) return false;
    throw new Stopped('ERROR', `the run was stopped after ${MOST_EVENTS} events`);
  }
}

const isVirtual = (clock: Clock): clock is Clock & Pick<VirtualClock, 'advanceUntil'> => 'advanceUntil' in clock;
