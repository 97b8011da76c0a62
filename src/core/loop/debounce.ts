import { entriesOf, factsOf, type Levels } from '../../base/signals/names.js';
import type { Cancel, Clock } from '../../base/time/clock.js';

/**
 * Slow to permit, quick to forbid: a change to the safe side passes at once, and the other must last.
 * Waiting both ways would let a chattering contact hold "closed" for ever.
 */
export class Debounce {
  readonly #waiting = new Map<string, Cancel>();

  constructor(
    private readonly clock: Clock,
    private readonly timesMs: ReadonlyMap<string, number>,
    private readonly pass: (changes: Levels<string>) => void,
  ) {}

  /** Returns the changes that pass now. The rest go to `pass` if they last. */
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

  /** Says whether a change was waiting. */
  forget(signal: string): boolean {
    this.#waiting.get(signal)?.();
    return this.#waiting.delete(signal);
  }

  /** Held back until after TB, the ADC that a train arrives with would be a rise, and would end its dwell. */
  #withArrivalAdc(changes: Levels<string>): Levels<string> {
    return changes.TB === 1 && this.forget('ADC') ? { ...changes, ADC: 1 } : changes;
  }
}
