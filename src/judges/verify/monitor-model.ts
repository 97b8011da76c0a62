import { DOWN, type Relay, type Term, TIMING, UP } from '../hazards/relays.js';
import type { Bdd } from './bdd.js';
import type { Model } from './model.js';
import { type Countdown, Encoding, outcomesOf, type Register, remembered, whereTrue } from './register.js';

/** Which delays are never longer than which others, whatever the rig's timing. */
const SHORTER: Partial<Record<string, string[]>> = {
  '3 s': ['2 s'],
  'followTimeout + reopenConfirm': ['followTimeout', 'reopenConfirm'],
};
const isNoLonger = (a: Countdown, b: Countdown) => a.length === b.length || SHORTER[b.length]?.includes(a.length);

/** The relays that some checks rest on, tabled as the charts are, with their variables in one band. */
export class MonitorModel {
  readonly dueOf = new Map<number, number>();
  readonly #tabled: Register[] = [];
  readonly #untabled: Relay[] = [];

  constructor(
    private readonly model: Model,
    private readonly band: number,
  ) {}

  /** The relays, in the order in which the monitors work them. */
  get relays(): Register[] {
    return this.#tabled.flat();
  }

  /** The steps that break a check. */
  where(term: Term): Bdd {
    const set = this.#setOf(term);
    for (let relay = this.#untabled.pop(); relay; relay = this.#untabled.pop())
      this.#tabled[relay.index] = this.#table(relay);
    return set;
  }

  /**
   * Time is kept as an order: a timer that started no later than another, and is no longer, runs out no later.
   * A bit for each such pair of a monitor's timer and a chart's remembers which started first.
   */
  races(charts: readonly Register[]): Register[] {
    const { and, or, not, same, variable } = this.model.bdds;
    const [ours, theirs] = [this.relays, charts].map((all) => all.flatMap(({ timers }) => timers)) as [
      Countdown[],
      Countdown[],
    ];
    const pairs = ours.flatMap((a) => theirs.flatMap((b) => [[a, b] as const, [b, a] as const]));
    return pairs
      .filter(([a, b]) => isNoLonger(a, b))
      .map(([a, b]) => {
        const bit = this.model.take(2, this.band);
        const leads = variable(bit);
        const next = and(a.runsAfter, b.runsAfter, or(b.starts, and(leads, not(a.starts))));
        const inOrder = or(not(leads), not(b.due), a.due);
        return { bits: [bit], moves: and(inOrder, same(variable(bit + 1), next)), initial: not(leads), timers: [] };
      });
  }

  readonly #positions = remembered((relay: Relay) => {
    this.#untabled.push(relay);
    const variable = this.model.take(1, this.band);
    if (relay.length) this.dueOf.set(relay.index, variable);
    const due = this.model.bdds.variable(variable);
    return {
      due,
      positions: new Encoding(
        this.model.bdds,
        this.model.take(4, this.band),
        relay.length ? [DOWN, UP, TIMING] : [DOWN, UP],
      ),
    };
  });

  readonly #setOf: (term: Term) => Bdd = remembered((term: Term) => {
    if (typeof term === 'string') return this.model.signal(term);
    if (typeof term === 'function') return whereTrue(this.model.bdds, this.#setOf, term);
    return 'before' in term
      ? this.#positions(term.before).positions.is(UP, false)
      : this.#positions(term).positions.is(UP, true);
  });

  #table(relay: Relay): Register {
    const { bdds } = this.model;
    const { due, positions } = this.#positions(relay);
    const setOf = (asked: Term | 'due') => (asked === 'due' ? due : this.#setOf(asked));
    const moves = bdds.or(
      ...positions.values.flatMap((from) =>
        outcomesOf(bdds, setOf, (ask) => relay.next(ask, from, () => ask('due'))).map(([to, set]) =>
          bdds.and(positions.is(from, false), set, positions.is(to, true)),
        ),
      ),
    );
    const { length } = relay;
    const runsAfter = positions.is(TIMING, true);
    const timers = length ? [{ length, due, runsAfter, starts: bdds.and(positions.is(DOWN, false), runsAfter) }] : [];
    return { bits: positions.bits, moves, initial: positions.is(DOWN, false), timers };
  }
}
