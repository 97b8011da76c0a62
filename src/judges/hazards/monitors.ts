import type { Timing } from '../../base/platform/settings.js';
import type { SignalName } from '../../base/signals/names.js';
import { monitorsFor } from './hazards.js';
import { DOWN, LENGTHS, type Relay, type Sense, type Term, TIMING, UP } from './relays.js';
import type { Watched } from './scene.js';

/** A trace's times are rounded, so two times that are this close count as the same. */
const ROUNDING_MS = 0.002;

/** Runs the hazards' monitors on live or recorded signals, one instant at a time. */
export class Monitors {
  readonly checks: ReturnType<typeof monitorsFor>['checks'];
  readonly #relays: readonly Relay[];
  #now: number[];
  #before: number[] = [];
  readonly #deadlines = new Map<Relay, number>();
  readonly #known = new Map<Term, boolean>();

  /** `latched` names the latches that were already on when the trace began. */
  constructor(
    platform: Watched,
    private timing: Timing,
    latched: readonly string[],
    private readonly level: (signal: SignalName) => boolean,
  ) {
    ({ relays: this.#relays, checks: this.checks } = monitorsFor(platform));
    this.#now = this.#relays.map(({ name }) => (name && latched.includes(name) ? UP : DOWN));
  }

  /** Takes new timing. If a train is berthed, a change of dwell also applies to the dwell that is being counted. */
  retime(timing: Timing): void {
    const longer = this.level('TB') && this.level('OCC') ? timing.dwell - this.timing.dwell : 0;
    for (const [relay, at] of this.#deadlines) if (relay.length === 'dwell') this.#deadlines.set(relay, at + longer);
    this.timing = timing;
  }

  /** When the next timer runs out, if that is before `t`. */
  dueBefore(t: number): number | undefined {
    const soonest = Math.min(...this.#deadlines.values());
    return soonest < t - ROUNDING_MS ? soonest : undefined;
  }

  /** When the timer relay with this index runs out, if it is timing. */
  dueAt(index: number): number | undefined {
    return [...this.#deadlines].find(([relay]) => relay.index === index)?.[1];
  }

  /** Updates every relay, in order, for the instant `t`. */
  step(t: number): void {
    this.#before = this.#now;
    this.#now = [...this.#before];
    this.#known.clear();
    for (const relay of this.#relays) {
      const was = this.#before[relay.index] ?? DOWN;
      const position = relay.next(this.on, was, () => (this.#deadlines.get(relay) ?? t) <= t + ROUNDING_MS);
      this.#now[relay.index] = position;
      if (position === was || !relay.length) continue;
      if (position === TIMING) this.#deadlines.set(relay, t + LENGTHS[relay.length](this.timing));
      else this.#deadlines.delete(relay);
    }
  }

  readonly on: Sense = (term) => {
    if (typeof term === 'string') return this.level(term);
    if (typeof term === 'object')
      return ('before' in term ? this.#before[term.before.index] : this.#now[term.index]) === UP;
    const made = this.#known.get(term) ?? term(this.on);
    this.#known.set(term, made);
    return made;
  };
}
