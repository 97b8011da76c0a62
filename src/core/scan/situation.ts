// Remembers where each scan has led. A scan is pure, so this changes no result. It is here for speed: the processor's
// caches go cold between two trains, and working a scan out afresh then takes longer than the network does.

import type { OutputName } from '../../base/signals/names.js';
import type { Logic } from './logic.js';
import { type ChartTimer, type Inputs, type Reader, readerOf, type State, scan } from './scan.js';

export interface Move {
  to: Situation;
  started: readonly ChartTimer[];
}

/** The charts' state under one exact set of inputs. */
export interface Situation {
  readonly state: State;
  /** Reads any circuit. It uses the live inputs, so ask it only while this is the controller's present situation. */
  readonly read: Reader;
  /** The outputs that the equations want on. The gate has not yet seen them. */
  readonly wanted: ReadonlySet<OutputName>;
  readonly moves: Map<string, Move>;
}

/** This is several times what ordinary stops need. Doors that lock in ever new orders must not fill the memory. */
const MOST_KEPT = 1024;

export class Situations {
  readonly #known = new Map<string, Situation>();
  #kept = 0;

  constructor(
    private readonly logic: Logic,
    private readonly input: Inputs,
  ) {}

  /** The charts in this state, before they have been scanned and with every output off. */
  unscanned(state: State): Situation {
    return { state, read: () => false, wanted: new Set(), moves: new Map() };
  }

  /** `inputs` is a key for everything that the logic reads, so it must differ whenever any of that does. */
  move(from: Situation, inputs: string, due: readonly ChartTimer[]): Move {
    const key = due.reduce((text, { chart, timer }) => `${text} ${chart.index}${timer.event}`, inputs);
    const known = from.moves.get(key);
    if (known) return known;
    if (++this.#kept > MOST_KEPT) this.#forget();
    const { state, started } = scan(this.logic.charts, from.state, this.input, due);
    const move = { to: this.#situationOf(state, inputs), started };
    from.moves.set(key, move);
    return move;
  }

  #situationOf(state: State, inputs: string): Situation {
    const key = `${state.map(({ index }) => index).join()} ${inputs}`;
    const known = this.#known.get(key);
    if (known) return known;
    const read = readerOf(this.input, state);
    const situation = { state, read, wanted: new Set(this.logic.wanted(read)), moves: new Map() };
    this.#known.set(key, situation);
    return situation;
  }

  #forget(): void {
    for (const { moves } of this.#known.values()) moves.clear();
    this.#known.clear();
    this.#kept = 0;
  }
}

/** Works something out once for each situation. Ask it only about the controller's present one. */
export function perSituation<Result extends object>(work: (situation: Situation) => Result) {
  const known = new WeakMap<Situation, Result>();
  return (situation: Situation): Result => {
    const result = known.get(situation) ?? work(situation);
    known.set(situation, result);
    return result;
  };
}
