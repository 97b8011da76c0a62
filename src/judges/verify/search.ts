import { ALL, type Bdd, type Bdds, NONE } from './bdd.js';
import type { Model } from './model.js';
import type { Register } from './register.js';

/** Searches the states that a group of registers can reach when they all step together. */
export class Search {
  readonly bits: number[];
  readonly initial: Bdd;
  readonly #bdds: Bdds;
  readonly #moves: Bdd[];
  /** For each variable, the index in `#moves` of the last register that reads it. */
  readonly #lastRead = new Map<number, number>();

  /**
   * `asked` lists the sets of steps that the caller will ask about, so that the search keeps the variables they read.
   */
  constructor(model: Model, registers: readonly Register[], asked: readonly Bdd[]) {
    const { bdds } = model;
    const read = new Set([...asked, ...registers.map(({ moves }) => moves)].flatMap((set) => [...bdds.support(set)]));
    this.#bdds = bdds;
    this.bits = registers.flatMap(({ bits }) => bits);
    this.initial = bdds.and(...registers.map(({ initial }) => initial));
    // ALL comes first, so that a search with no charts still tries its inputs.
    this.#moves = [ALL, ...registers.map((register) => model.tied(register, read))];
    this.#moves.forEach((moves, index) => {
      for (const variable of bdds.support(moves)) this.#lastRead.set(variable, index);
    });
  }

  /**
   * Returns the states reached within 0 steps, within 1 step, and so on. It stops when no new state is found, or when
   * `enough` returns true.
   */
  spread(from: Bdd, within: Bdd, enough?: (states: Bdd) => boolean): Bdd[] {
    const rings: Bdd[] = [];
    for (let states = from; states !== rings.at(-1); states = this.#bdds.or(states, this.after(states, within))) {
      rings.push(states);
      if (enough?.(states)) break;
    }
    return rings;
  }

  /** Returns the states that follow these states after one step from the set `within`. */
  after(states: Bdd, within: Bdd): Bdd {
    const next = this.#through(this.#bdds.and(states, within), new Set(this.bits.map((bit) => bit + 1)));
    return this.#bdds.substitute(next, (variable) => this.#bdds.variable(variable - 1));
  }

  /** Whether any of these states can take a step from the set `within`. */
  canStep(states: Bdd, within: Bdd): boolean {
    return this.#through(this.#bdds.and(states, within), new Set()) !== NONE;
  }

  /**
   * Returns a path that takes one step from each set in turn. Each step is given as the variables that are 1, and is as
   * close to `like` as possible.
   */
  pathThrough(steps: readonly Bdd[], like: ReadonlySet<number>): Set<number>[] {
    const { and, not, variable } = this.#bdds;
    const path: Set<number>[] = [];
    let into = ALL;
    for (const within of steps.toReversed()) {
      const step = this.#bdds.pick(and(within, into, ...this.#moves), like);
      path.unshift(step);
      into = and(...this.bits.map((bit) => (step.has(bit) ? variable(bit + 1) : not(variable(bit + 1)))));
    }
    return path;
  }

  /**
   * Intersects a set with each register's moves in turn. A variable that is not in `kept` is dropped as soon as no
   * later register reads it.
   */
  #through(start: Bdd, kept: ReadonlySet<number>): Bdd {
    const read = [...new Set([...this.#bdds.support(start), ...this.#lastRead.keys()])].filter(
      (each) => !kept.has(each),
    );
    return this.#moves.reduce((set, moves, index) => {
      const done = read.filter((variable) => (this.#lastRead.get(variable) ?? 0) === index);
      return this.#bdds.andExists(set, moves, this.#bdds.cube(done));
    }, start);
  }
}
