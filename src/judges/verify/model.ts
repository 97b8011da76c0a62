import type { Platform } from '../../base/platform/settings.js';
import { groupsOf } from '../../base/signals/groups.js';
import { type InputName, isOutput, type SignalName } from '../../base/signals/names.js';
import { type DelayName, fixedLengthOf } from '../../core/charts/delays.js';
import { latchesOf, restored } from '../../core/latches.js';
import { Logic } from '../../core/scan/logic.js';
import { type Chart, type ChartTimer, type Circuit, type Contact, conducts } from '../../core/scan/scan.js';
import type { ChartState, Step, Timer } from '../../core/scan/stepper.js';
import { type Bdd, Bdds, NONE } from './bdd.js';
import { Encoding, outcomesOf, type Register, remembered, whereTrue } from './register.js';

/**
 * Each chart has a band of this many variables, for its inputs, contacts, timers and state. The monitors use one
 * too.
 */
export const BAND = 100_000;

/** The inputs that nearly every chart reads go on top. Any other goes beside the first chart that reads it. */
const COMMON: InputName[] = ['STALE', 'OCC', 'TB', 'RESET', 'ADC'];

export interface ChartRegister extends Register {
  chart: Chart;
  states: Encoding<ChartState>;
  /** The steps in which it throws, as a chart does that never settles. */
  throws: Bdd;
  dueOf: Map<ChartTimer, number>;
  /** The states that it can be restored to. */
  restarted: Bdd;
  /** The variable that says that each timer starts, and the steps in which it does. */
  starting: [variable: number, steps: Bdd][];
}

/**
 * The controller's own charts and equations, tabled for all inputs at once. There is no second model that could
 * differ.
 */
export class Model {
  readonly bdds = new Bdds();
  readonly logic: Logic;
  readonly inputs = new Map<InputName, number>();
  readonly charts: ChartRegister[];
  readonly #contacts = new Map<number, Contact>();
  readonly #used: number[] = [];
  #band = 0;

  constructor(readonly platform: Platform) {
    this.logic = new Logic(platform);
    for (const input of COMMON) this.#setOf(input);
    const restarts = latchesOf(this.logic).map(({ name }) => restored(this.logic, [name]));
    this.charts = this.logic.charts.map((chart) =>
      this.#table(
        chart,
        restarts.map((state) => state[chart.index] as ChartState),
      ),
    );
  }

  /** Takes `count` variables in a chart's band. */
  take(count: number, band = this.#band): number {
    const first = this.#used[band] ?? 0;
    this.#used[band] = first + count;
    return band * BAND + first;
  }

  /** The steps at whose end a signal is 1. */
  readonly signal = remembered((signal: SignalName): Bdd => {
    if (!isOutput(signal)) return this.#setOf(signal);
    const circuit = this.logic.outputs.get(signal);
    return circuit ? this.#settled(this.#setOf(circuit)) : NONE;
  });

  /**
   * Ties each contact that is `read` to its chart's state. The contacts of a chart that is left out can do
   * anything.
   */
  tied(register: Register, read: ReadonlySet<number>): Bdd {
    const { and, same, variable } = this.bdds;
    const own = this.charts.find((each) => each === register);
    const ties = [...this.#contacts].flatMap(([each, { chart, tag, now }]) =>
      chart === own?.chart && read.has(each)
        ? same(
            variable(each),
            own.states.where(({ tags }) => tags.has(tag), !now),
          )
        : [],
    );
    const starts = (own?.starting ?? []).flatMap(([each, steps]) =>
      read.has(each) ? same(variable(each), steps) : [],
    );
    return and(register.moves, ...ties, ...starts);
  }

  /** These charts, and those whose contacts they or `set` read. */
  widened(charts: readonly ChartRegister[], set: Bdd[]): ChartRegister[] {
    const read = [...set, ...charts.map(({ moves }) => moves)].flatMap((each) => [...this.bdds.support(each)]);
    const wanted = new Set(read.map((variable) => this.#contacts.get(variable)?.chart));
    return this.charts.filter((each) => charts.includes(each) || wanted.has(each.chart));
  }

  /** The steps in which exactly these inputs are on, whatever those that are `free` do. */
  under(on: ReadonlySet<InputName>, free: readonly InputName[] = []): Bdd {
    const { and, not, variable } = this.bdds;
    const fixed = [...this.inputs].filter(([name]) => !free.includes(name));
    return and(...fixed.map(([name, each]) => (on.has(name) ? variable(each) : not(variable(each)))));
  }

  readonly #setOf: (circuit: Circuit) => Bdd = remembered((circuit: Circuit) => {
    if (typeof circuit === 'object' && circuit.kind !== 'contact')
      return whereTrue(this.bdds, this.#setOf, (on) => conducts(circuit, on));
    const variable = this.take(1, typeof circuit === 'string' ? this.#band : circuit.chart.index + 1);
    if (typeof circuit === 'string') this.inputs.set(circuit, variable);
    else this.#contacts.set(variable, circuit);
    return this.bdds.variable(variable);
  });

  /** The outputs are read after the scan has ended, so there a tag "as it was" is the tag as it now is. */
  #settled(set: Bdd): Bdd {
    return this.bdds.substitute(set, (variable) => {
      const contact = this.#contacts.get(variable);
      return contact && this.#setOf(contact.now ?? contact);
    });
  }

  #table(chart: Chart, restarts: ChartState[]): ChartRegister {
    const { bdds } = this;
    const { and, or } = bdds;
    this.#band = chart.index + 1;
    const dueOf = new Map<ChartTimer, number>();
    // A chart never runs two timers with one delay together, so they share their variables,
    // which keeps the search small.
    // The first variable says that such a timer runs out, and the second says that one starts.
    const variableOf = remembered((_: DelayName) => this.take(2));
    const setOf = (asked: Circuit | Timer) => {
      if (typeof asked === 'string' || !('delay' in asked)) return this.#setOf(asked);
      dueOf.set(chart.timer(asked), variableOf(asked.delay));
      return bdds.variable(variableOf(asked.delay));
    };
    const reached = new Set([chart.stepper.initial, ...restarts]);
    const rows: { from: ChartState; outcomes: [Step | undefined, Bdd][] }[] = [];
    // A Set's iterator takes in what is added meanwhile, which makes it the queue.
    for (const from of reached) {
      if (groupsOf(from.timers, ({ delay }) => delay).length < from.timers.length)
        throw new Error(`${chart.name} runs two timers with one delay in ${from.paths}. Give one a name of its own.`);
      const outcomes = outcomesOf(bdds, setOf, (ask) => {
        try {
          return chart.step(from, ask, ask);
        } catch {
          return undefined;
        }
      });
      for (const [step] of outcomes) if (step) reached.add(step.to);
      rows.push({ from, outcomes });
    }

    const states = new Encoding(bdds, this.take(32), [...reached]);
    const steps = (test: (step: Step | undefined) => unknown) =>
      or(
        ...rows.map(({ from, outcomes }) =>
          and(states.is(from, false), or(...outcomes.flatMap(([step, set]) => (test(step) ? set : [])))),
        ),
      );
    const moves = or(
      ...rows.map(({ from, outcomes }) =>
        and(
          states.is(from, false),
          or(
            ...groupsOf(
              outcomes.filter(([step]) => step),
              ([step]) => step?.to,
            ).map((same) => and(or(...same.map(([, set]) => set)), states.is(same[0][0]?.to ?? from, true))),
          ),
        ),
      ),
    );

    const delays = [...new Set([...dueOf.keys()].map(({ timer }) => timer.delay))];
    const hasDelay = (timers: readonly Timer[] | undefined, name: DelayName) =>
      timers?.some(({ delay }) => delay === name);
    const starting = delays.map((delay): [number, Bdd] => [
      variableOf(delay) + 1,
      steps((step) => hasDelay(step?.started, delay)),
    ]);
    const timers = delays.map((delay) => ({
      length: fixedLengthOf(delay) ?? delay,
      due: bdds.variable(variableOf(delay)),
      starts: bdds.variable(variableOf(delay) + 1),
      runsAfter: states.where((state) => hasDelay(state.timers, delay), true),
    }));

    const initial = states.is(chart.stepper.initial, false);
    const restarted = states.where((state) => restarts.includes(state), false);
    return {
      chart,
      states,
      bits: states.bits,
      moves,
      initial,
      restarted,
      timers,
      starting,
      dueOf,
      throws: steps((step) => !step),
    };
  }
}
