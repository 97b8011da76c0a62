import { roundToMicrosecond } from '../../base/time/duration.js';
import type { EdgeWindow, TraceHeader, TraceRecord } from '../../base/trace/records.js';

/**
 * The least and the most that close-to-ATC can have been. It is measured from ADC's terminal to ATC's terminal, or to
 * the contact of ATC's relay.
 */
export interface AtPins {
  min: number;
  max: number;
  to: 'terminal' | 'relay';
}

export const atPinsWords = (toRelay: boolean): string => (toRelay ? "at ATC's relay" : 'at the pins');

/**
 * Finds bounds for close-to-ATC as the train would see it. The controller's own figure differs, because it sees ADC
 * only at the next poll, and ATC changes before the device confirms the write.
 */
export class PinTimes {
  readonly #wired: ReadonlySet<string>;
  #adc: EdgeWindow | undefined;
  #orderedAt = 0;
  #relay: EdgeWindow | undefined;
  #waiting: ((relay: EdgeWindow | undefined) => void) | undefined;

  constructor({ rig }: Pick<TraceHeader, 'rig'>) {
    this.#wired = new Set(rig?.devices.flatMap(({ type, signals }) => (type === 'mock' ? [] : signals)));
  }

  see(record: TraceRecord): void {
    if (record.kind === 'inputs') {
      const { t, set, edges } = record;
      if (set.ADC) this.#adc = this.#wired.has('ADC') ? edges?.ADC : [t, t];
      if (set.ATC_UP) this.#relay = edges?.ATC_UP;
      if (set.ATC_UP || set.RELAY_FAULT) this.#stopWaiting();
    } else if (record.kind === 'outputs' && record.set.ATC !== undefined) {
      this.#stopWaiting();
      this.#orderedAt = record.t;
      this.#relay = undefined;
    }
  }

  /**
   * Call this when the device confirms ATC, at `now`. If ATC has a back contact, `done` is called once the relay has
   * picked. `done` gets null if the trace cannot give bounds.
   */
  measure(now: number, relayIsUp: boolean, done: (atPins: AtPins | null) => void): void {
    const adc = this.#adc;
    if (!adc || !(this.#wired.has('ADC') || this.#wired.has('ATC'))) {
      done(null);
      return;
    }
    const orderedAt = this.#orderedAt;
    this.#waiting = (relay) => {
      const [earliest, latest] = relay ?? [orderedAt, now];
      const [min, max] = [Math.max(earliest, orderedAt) - adc[1], latest - adc[0]];
      done({
        min: roundToMicrosecond(Math.max(0, min)),
        max: roundToMicrosecond(max),
        to: relay ? 'relay' : 'terminal',
      });
    };
    if (relayIsUp || !this.#wired.has('ATC_BACK')) this.#stopWaiting();
  }

  #stopWaiting(): void {
    const waiting = this.#waiting;
    this.#waiting = undefined;
    waiting?.(this.#relay);
  }
}
