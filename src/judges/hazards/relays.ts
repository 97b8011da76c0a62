import type { Timing } from '../../base/platform/settings.js';
import type { SignalName } from '../../base/signals/names.js';

// The monitors are written as relay circuits. They see the signals alone, and share nothing with the statecharts.

export type Term = SignalName | Relay | { before: Relay } | ((on: Sense) => boolean);
export type Sense = (term: Term) => boolean;

/** The times that the monitors allow, in milliseconds. */
export const LENGTHS = {
  dwell: (timing: Timing) => timing.dwell,
  reopenConfirm: (timing: Timing) => timing.reopenConfirm,
  retryWait: (timing: Timing) => timing.retryWait,
  '1 s': () => 1000,
  '2 s': () => 2000,
  '3 s': () => 3000,
  'followTimeout + reopenConfirm': (timing: Timing) => timing.followTimeout + timing.reopenConfirm,
};
export type Length = keyof typeof LENGTHS;

export const DOWN = 0;
export const TIMING = 1;
export const UP = 2;

export interface Relay {
  index: number;
  /** Only a timer relay has a length. */
  length?: Length;
  /** If an earlier run left the latch of this name, the relay starts in the up position. */
  name?: string | undefined;
  /** `due` says that its time has run out at this instant. */
  next(on: Sense, position: number, due: () => boolean): number;
}

export const all =
  (...terms: Term[]): Term =>
  (on) =>
    terms.every(on);
export const any =
  (...terms: Term[]): Term =>
  (on) =>
    terms.some(on);
export const no =
  (...terms: Term[]): Term =>
  (on) =>
    !terms.some(on);
/** The relay as it stood before this instant. */
export const before = (relay: Relay): Term => ({ before: relay });

/** Makes relays. Each is worked in turn, so sees those made before it as they now stand. */
export class Rack {
  readonly relays: Relay[] = [];

  /** `feed` is told whether the relay is up. */
  relay(feed: (on: Sense, up: boolean) => boolean, name?: string): Relay {
    return this.#add({ name, next: (on, position) => (feed(on, position === UP) ? UP : DOWN) });
  }

  /** Picks on `set`, and otherwise drops on `clear`. Stale inputs do neither. */
  latch(set: Term, clear: Term, name?: string): Relay {
    return this.relay((on, up) => (on('STALE') ? up : on(set) || (up && !on(clear))), name);
  }

  /** What the term was before this instant. */
  was(term: Term): Term {
    return before(this.relay((on) => on(term)));
  }

  /** What the term was when the inputs were last fresh. */
  last(term: Term): Term {
    return before(this.latch(term, () => true));
  }

  /** A timer relay. It picks once the term has held for this long without a break. */
  lasted(term: Term, length: Length): Relay {
    const next: Relay['next'] = (on, position, due) => {
      if (!on(term)) return DOWN;
      return position === UP || (position === TIMING && due()) ? UP : TIMING;
    };
    return this.#add({ length, next });
  }

  #add(relay: Omit<Relay, 'index'>): Relay {
    const added = { ...relay, index: this.relays.length };
    this.relays.push(added);
    return added;
  }
}
