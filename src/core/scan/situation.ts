import type { Levels, OutputName } from '../../base/signals/names.js';
import { gate, type Veto } from '../gate.js';
import type { Invariant, Level } from '../invariants.js';
import type { Logic } from './logic.js';
import { advance, type Reader, readerOf, type StageTimer, type State } from './stage.js';

/** What changes between one situation and another. Each is handed out many times, so is read-only. */
export interface Reaction {
  /** After the gate. Those going off come first. */
  readonly outputs: Readonly<Levels<OutputName>>;
  /** The active states of each chart that moved. */
  readonly charts: Readonly<Record<string, string[]>>;
  readonly vetoes: readonly Veto[];
  /** A dwell's count has started. */
  readonly began: boolean;
}

export interface Move {
  to: Situation;
  started: readonly StageTimer[];
}

/** The charts' state under one exact set of inputs, with the outputs that the gate lets through. */
export interface Situation {
  readonly state: State;
  /** Any condition, under those inputs. Good only while it is the controller's present situation. */
  readonly read: Reader;
  readonly on: ReadonlySet<OutputName>;
  readonly vetoes: readonly Veto[];
  readonly moves: Map<string, Move>;
  readonly reactions: Map<Situation, Reaction>;
}

/** Several times what ordinary stops need. Doors that lock in ever new orders must not fill the memory. */
const MOST_KEPT = 1024;

/**
 * Remembers where each situation has led. The logic and the gate are pure, so this changes no result. Between two
 * trains the processor's caches go cold, and working a step out afresh then takes longer than the network does.
 */
export class Situations {
  readonly #known = new Map<string, Situation>();
  #kept = 0;

  constructor(
    private readonly logic: Logic,
    private readonly invariants: readonly Invariant[],
    private readonly input: Level,
    private readonly first: State,
  ) {}

  /** Before any input, with every output off. `state` is empty, so that the first reaction reports every chart. */
  static nothing(): Situation {
    return { state: [], read: () => false, on: new Set(), vetoes: [], moves: new Map(), reactions: new Map() };
  }

  /** `inputs` must differ whenever anything that `input` or the logic reads does. */
  move(from: Situation, inputs: string, due: readonly StageTimer[]): Move {
    const key = due.reduce((text, { stage, timer }) => `${text} ${stage.index}${timer.event}`, inputs);
    const known = from.moves.get(key);
    if (known) return known;
    if (++this.#kept > MOST_KEPT) this.#forget();
    const before = from.state.length ? from.state : this.first;
    const { state, started } = advance(this.logic.stages, before, this.input, due);
    const move = { to: this.#situationOf(state, inputs), started };
    from.moves.set(key, move);
    return move;
  }

  reaction(from: Situation, to: Situation): Reaction {
    const known = from.reactions.get(to);
    if (known) return known;
    const outputs: Levels<OutputName> = {};
    // Each side is in the order that keeps a code resting on its relays throughout.
    for (const output of [...from.on].reverse()) if (!to.on.has(output)) outputs[output] = 0;
    for (const output of to.on) if (!from.on.has(output)) outputs[output] = 1;
    const charts: Record<string, string[]> = {};
    for (const { name, index } of this.logic.traced) {
      const state = to.state[index];
      if (state && state !== from.state[index]) charts[name] = state.paths;
    }
    const began = readerOf(this.input, to.state, from.state)(this.logic.wires.dwellBegan);
    const reaction = { began, outputs: Object.freeze(outputs), charts: Object.freeze(charts), vetoes: to.vetoes };
    from.reactions.set(to, reaction);
    return reaction;
  }

  #situationOf(state: State, inputs: string): Situation {
    const key = `${state.map(({ index }) => index).join()} ${inputs}`;
    const known = this.#known.get(key);
    if (known) return known;
    const read = readerOf(this.input, state);
    const on = new Set(this.logic.feeds.flatMap(([output, feed]) => (read(feed) ? output : [])));
    const situation = { ...Situations.nothing(), state, read, on, vetoes: gate(this.invariants, this.input, on) };
    this.#known.set(key, situation);
    return situation;
  }

  #forget(): void {
    for (const { moves, reactions } of this.#known.values()) {
      moves.clear();
      reactions.clear();
    }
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
