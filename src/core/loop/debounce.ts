import { entriesOf, factsOf, type Levels } from '../../base/signals/names.js';
import type { Cancel, Clock } from '../../base/time/clock.js';

/**
 * Filters contact bounce. A change to an input's safe level passes at once. A change to the other level passes only
 * after it has lasted for the input's debounce time. If both changes had to wait, a chattering contact could read
 * "closed" for ever.
 */
export class Debounce {
  readonly #waiting = new Map<string, Cancel>();

  constructor(
    private readonly clock: Clock,
    private readonly timesMs: ReadonlyMap<string, number>,
    private readonly pass: (changes: Levels<string>) => void,
  ) {}

  /** Returns the changes that pass at once. Each of the others is given to `pass` later, if it lasts long enough. */
  filter(changes: Levels<string>): Levels<string> {
    if (this.timesMs.size === 0) return changes;
    const now: Levels<string> = {};
    for (const [signal, value] of entriesOf(changes)) {
      const ms = this.timesMs.get(signal);
      this.forget(signal);
      if (!ms || value === factsOf(signal).safe) now[signal] = value;
      else {
        const lasted = () => {
          this.forget(signal);
          this.pass(this.#withArrivalAdc({ [signal]: value }));
        };
        this.#waiting.set(signal, this.clock.after(ms, lasted));
      }
    }
    return this.#withArrivalAdc(now);
  }

  /** Cancels the signal's waiting change. Returns true if there was one. */
  forget(signal: string): boolean {
    this.#waiting.get(signal)?.();
    return this.#waiting.delete(signal);
  }

  /**
   * When TB rises, a rise of ADC that is still waiting passes with it. A train arrives with ADC on. If that ADC passed
   * after TB, the controller would think that the driver had closed the doors, and would end the dwell.
   */
  #withArrivalAdc(changes: Levels<string>): Levels<string> {
    return changes.TB === 1 && this.forget('ADC') ? { ...changes, ADC: 1 } : changes;
  }
}
