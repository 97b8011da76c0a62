import type { Clock, VirtualClock } from '../../base/time/clock.js';
import { Stopped } from './outcome.js';

/** This limit stops a run that would never end. A whole day of flashing the lamp takes a fifth as many events. */
const MOST_EVENTS = 1_000_000;
/** In real time, `done` is checked this often even when nothing has happened. */
const LOOK_MS = 50;

/** Lets time pass in a run, on a virtual clock or a real one. */
export class Pace {
  /** In real time, the longest delay with which this process has woken from a wait. */
  longestStallMs = 0;
  #events = 0;
  #wake: (() => void) | undefined;

  constructor(private readonly clock: Clock) {}

  /** Call this when something has changed, so that `until` checks `done` at once. */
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
