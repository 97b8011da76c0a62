import type { Bit, Levels, SignalName } from '../signals/names.js';

/** The newest value of each signal. A signal that the trace has not given yet is undefined. */
export class LiveLevels {
  readonly now: Levels = {};
  #doorsKnown = 0;
  #doorsClosed = 0;

  apply(set: Levels): void {
    for (const name in set) {
      const signal = name as SignalName;
      const value = set[signal];
      if (name.startsWith('DOOR_CLOSED_')) {
        const was = this.now[signal];
        if (was === undefined) this.#doorsKnown++;
        this.#doorsClosed += (value ?? 0) - (was ?? 0);
      }
      this.now[signal] = value;
    }
  }

  /** Whether every PSD that the trace has given is closed and locked. */
  get doorsClosed(): Bit | undefined {
    if (!this.#doorsKnown) return undefined;
    return this.#doorsClosed === this.#doorsKnown ? 1 : 0;
  }
}
