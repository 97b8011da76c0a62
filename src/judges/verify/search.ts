import { ALL, type Bdd, type Bdds, NONE } from './bdd.js';
import type { Model } from './model.js';
import type { Register } from './register.js';

/** Some registers, stepping together. */
export class Search {
  readonly bits: number[];
  readonly initial: Bdd;
  readonly #bdds: Bdds;
  readonly #moves: Bdd[];
  /** The last register to read each variable. */
  readonly #lastRead = new Map<number, number>();

  /** `asked` are the sets of steps that it will be asked about. */
  constructor(model: Model, registers: readonly Register[], asked: readonly Bdd[]) {
    const { bdds } = model;
    const read = new Set([...asked, ...registers.map(({ moves }) => moves)].flatMap((set) => [...bdds.support(set)]));
    this.#bdds = bdds;
    this.bits = registers.flatMap(({ bits }) => bits);
    this.initial = bdds.and(...registers.map(({ initial }) => initial));
    // A search of no charts at all still has its inputs to try.
    this.#moves = [ALL, ...registers.map((register) => model.tied(register, read))];
    this.#moves.forEach((moves, index) => {
      for (const variable of bdds.support(moves)) this.#lastRead.set(variable, index);
    });
  }

  /** The states reached by no steps, one step and so on, until there are no more or they are `enough`. */
  spread(from: Bdd, within: Bdd, enough?: (states: Bdd) => boolean): Bdd[] {
    const rings: Bdd[] = [];
    for (let states = from; states !== rings.at(-1); states = this.#bdds.or(states, this.after(states, within))) {
      rings.push(states);
      if (enough?.(states)) break;
    }
    return rings;
  }

  /** Where the steps `within` lead from these states. */
  after(states: Bdd, within: Bdd): Bdd {
    const next = this.#through(this.#bdds.and(states, within), new Set(this.bits.map((bit) => bit + 1)));
    return this.#bdds.substitute(next, (variable) => this.#bdds.variable(variable - 1));
  }

  /** Whether any of these states has a step `within`. */
  canStep(states: Bdd, within: Bdd): boolean {
    return this.#through(this.#bdds.and(states, within), new Set()) !== NONE;
  }

  /** A step out of each set in turn, as the variables that are 1. Each is as near to `like` as it can be. */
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

  /** Meets a set with each register's moves in turn, forgetting each variable as soon as no later move reads it. */
  #through(start: Bdd, kept: ReadonlySet<number>): Bdd {
    const read = [...new Set([...this.#bdds.support(start), ...this.#lastRead.keys()])].filter(
      (each) => !kept.has(each),
    );
    return this.#moves.reduce((set, moves, index) => {
      const done = read.filter((variable) => (this.#lastRead.get(variable) ?? 0) === index);
      return this.#bdds.meet(set, moves, this.#bdds.cube(done));
    }, start);
  }
}
