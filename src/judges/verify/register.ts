import { ALL, type Bdd, type Bdds, NONE } from './bdd.js';

/** A timer of a chart or of a monitor, with the steps in which it runs out, starts, and is left running. */
export interface Countdown {
  /** A fixed length such as "2 s", or the name of the rig's setting. Timers with the same one are equally long. */
  length: string;
  due: Bdd;
  starts: Bdd;
  runsAfter: Bdd;
}

/** A chart or a monitor's relay, with its value held in variables. A bit's value after a step is the next variable. */
export interface Register {
  bits: number[];
  /** Every step that it can take. */
  moves: Bdd;
  initial: Bdd;
  timers: Countdown[];
}

/** Holds one of `values` as a binary number, in the variables from `place` on. */
export class Encoding<Value> {
  readonly bits: number[];

  constructor(
    private readonly bdds: Bdds,
    place: number,
    readonly values: readonly Value[],
  ) {
    this.bits = Array.from({ length: Math.ceil(Math.log2(Math.max(2, values.length))) }, (_, bit) => place + 2 * bit);
  }

  is(value: Value, after: boolean): Bdd {
    const { and, not, variable } = this.bdds;
    const number = this.values.indexOf(value);
    return and(
      ...this.bits.map((bit, index) => ((number >> index) & 1 ? variable(bit + +after) : not(variable(bit + +after)))),
    );
  }

  /** The value that is held when exactly these variables are 1. */
  valueIn(on: ReadonlySet<number>): Value | undefined {
    return this.values[this.bits.reduce((sum, bit, index) => sum + (Number(on.has(bit)) << index), 0)];
  }

  where(test: (value: Value) => unknown, after: boolean): Bdd {
    return this.bdds.or(...this.values.filter(test).map((value) => this.is(value, after)));
  }
}

/** Runs plain code on every combination of what it asks about, and gives each result with the set that leads to it. */
export function outcomesOf<Asked, Result>(
  bdds: Bdds,
  setOf: (asked: Asked) => Bdd,
  decide: (ask: (asked: Asked) => boolean) => Result,
): [Result, Bdd][] {
  const outcomes: [Result, Bdd][] = [];
  for (const untried = [ALL]; untried.length; ) {
    let within = untried.pop() as Bdd;
    const result = decide((asked) => {
      const set = setOf(asked);
      const otherwise = bdds.choose(set, NONE, within);
      if (otherwise === NONE) return true;
      if (otherwise !== within) untried.push(bdds.choose(set, within, NONE));
      within = otherwise;
      return false;
    });
    outcomes.push([result, within]);
  }
  return outcomes;
}

/** The set in which a test holds. */
export const whereTrue = <Asked>(
  bdds: Bdds,
  setOf: (asked: Asked) => Bdd,
  test: (ask: (asked: Asked) => boolean) => unknown,
): Bdd => bdds.or(...outcomesOf(bdds, setOf, test).flatMap(([result, set]) => (result ? set : [])));

export function remembered<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as Value;
  };
}
