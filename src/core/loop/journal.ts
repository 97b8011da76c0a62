import type { Clock } from '../../base/time/clock.js';
import { roundToMicrosecond } from '../../base/time/duration.js';
import type { TraceEvent, TraceListener } from '../../base/trace/records.js';

/** The bench's trace. Records wait here until the outputs are on their way, so no listener delays a relay. */
export class Journal {
  readonly #listeners = new Set<TraceListener>();
  readonly #alarms = new Map<string, string>();
  #queue: [at: number, event: TraceEvent][] = [];
  #last = 0;

  constructor(private readonly clock: Clock) {}

  /** The alarms that are active, by id. */
  get alarms(): ReadonlyMap<string, string> {
    return this.#alarms;
  }

  get waiting(): boolean {
    return this.#queue.length > 0;
  }

  subscribe(listener: TraceListener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  add(event: TraceEvent, at = this.clock.now()): void {
    this.#queue.push([at, event]);
  }

  /** Records an alarm only when it changes. `null` clears it. */
  alarm(id: string, text: string | null): void {
    if ((this.#alarms.get(id) ?? null) === text) return;
    if (text === null) this.#alarms.delete(id);
    else this.#alarms.set(id, text);
    this.add({ kind: 'alarm', id, text });
  }

  publish(): void {
    // A turn adds some records after its writes, but stamps them with the time at which it began. So they are sorted.
    const events = this.#queue.sort(([a], [b]) => a - b);
    this.#queue = [];
    for (const [at, event] of events) {
      this.#last = Math.max(this.#last, roundToMicrosecond(at));
      const record = { t: this.#last, ...event };
      for (const listener of this.#listeners) listener(record);
    }
  }
}
