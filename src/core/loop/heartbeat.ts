import { HEARTBEAT } from '../../base/signals/names.js';
import type { Clock } from '../../base/time/clock.js';
import type { OutputWriter } from './output-writer.js';

const BEAT_MS = 100;

/** Signs of life. Each comes from the end of a turn of the loop, so a timer that runs on beside a dead loop gives none. */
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

  /** The output stands still while the inputs are not `fresh`, so that the timer relay also cuts off a lost module. */
  afterTurn(fresh: () => boolean): void {
    // After a pause it beats at once, so that the relays have their supply as they are ordered up.
    if (!this.#due && !this.#paused) return;
    this.#paused = !fresh();
    if (!this.#paused) this.writer.want({ [HEARTBEAT]: this.writer.wanted.has(HEARTBEAT) ? 0 : 1 });
    if (this.#due) this.onBeat?.();
    this.#due = false;
  }
}
