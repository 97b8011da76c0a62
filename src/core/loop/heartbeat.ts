import { HEARTBEAT } from '../../base/signals/names.js';
import type { Clock } from '../../base/time/clock.js';
import type { OutputWriter } from './output-writer.js';

const BEAT_MS = 100;

/**
 * Shows that the loop is alive, by toggling the HEARTBEAT output and calling `onBeat`. A beat is given only at the end
 * of a turn of the loop. So if the loop dies, the beats stop, even if the timer here keeps running.
 */
export class Heartbeat {
  #due = false;
  #paused = false;

  constructor(
    private readonly clock: Clock,
    private readonly writer: OutputWriter,
    private readonly askForTurn: () => void,
    private readonly onBeat: (() => void) | undefined,
  ) {}

  readonly start = (): void => {
    this.#due = true;
    this.askForTurn();
    this.clock.after(BEAT_MS, this.start);
  };

  /**
   * Call this at the end of each turn. The output stops toggling while the inputs are not `fresh`, so the external
   * timer relay also cuts the loads' supply when a module is lost.
   */
  afterTurn(fresh: () => boolean): void {
    // After a pause the output toggles at once, so that the relays have their supply when they are ordered on.
    if (!this.#due && !this.#paused) return;
    this.#paused = !fresh();
    if (!this.#paused) this.writer.want({ [HEARTBEAT]: this.writer.wanted.has(HEARTBEAT) ? 0 : 1 });
    if (this.#due) this.onBeat?.();
    this.#due = false;
  }
}
