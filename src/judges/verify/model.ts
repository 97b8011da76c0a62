import type { Platform } from '../../base/platform/settings.js';
import { groupsOf } from '../../base/signals/groups.js';
import { type InputName, isOutput, type SignalName } from '../../base/signals/names.js';
import { latchesOf, restored } from '../../core/latches.js';
import type { ChartState, Step, Timer } from '../../core/scan/chart.js';
import { type Logic, logicFor } from '../../core/scan/logic.js';
import type { Contact, Source, Stage, StageTimer } from '../../core/scan/stage.js';
import { type Bdd, Bdds } from './bdd.js';
import { Encoding, outcomesOf, type Register, remembered, whereTrue } from './register.js';

/** The variables of one stage: its inputs, its contacts, its timers and its state. The monitors' go among them. */
export const BAND = 100_000;

/** The inputs that nearly every chart reads go on top. Any other goes beside the first chart that reads it. */
const COMMON: InputName[] = ['STALE', 'OCC', 'TB', 'RESET', 'ADC'];

export interface ChartRegister extends Register {
  stage: Stage;
  states: Encoding<ChartState>;
  /** The steps in which it throws, as a chart does that never settles. */
  throws: Bdd;
  dueOf: Map<StageTimer, number>;
  /** The states that it can be restored to. */
  restarted: Bdd;
  /** The variable that says that each timer starts, and the steps in which it does. */
  starting: [variable: number, steps: Bdd][];
}

/** The controller's own step and output functions, tabled for every input at once. There is no second model to drift. */
export class Model {
  readonly bdds = new Bdds();
  readonly logic: Logic;
  readonly inputs = new Map<InputName, number>();
  readonly charts: ChartRegister[];
  readonly #contacts = new Map<number, Contact>();
  readonly #used: number[] = [];
  #band = 0;

  constructor(readonly platform: Platform) {
    this.logic = logicFor(platform);
    for (const input of COMMON) this.#setOf(input);
    const restarts = latchesOf(this.logic).map(({ name }) => restored(this.logic, [name]));
    this.charts = this.logic.stages.map((stage) =>
      this.#table(
        stage,
        restarts.map((state) => state[stage.index] as ChartState),
      ),
    );
  }

  /** Takes `count` variables in a stage's band. */
  take(count: number, band = this.#band): number {
    const first = this.#used[band] ?? 0;
    this.#used[band] = first + count;
    return band * BAND + first;
  }

  /** Where a signal is 1 at the end of a step. */
  readonly signal = remembered((signal: SignalName): Bdd => {
    if (!isOutput(signal)) return this.#setOf(signal);
    return this.#settled(
      this.bdds.or(...this.logic.feeds.flatMap(([output, feed]) => (output === signal ? this.#setOf(feed) : []))),
    );
  });

  /** Ties each contact that is `read` to its chart's state. Those of a chart that is left out can do anything. */
  tied(register: Register, read: ReadonlySet<number>): Bdd {
    const { and, same, variable } = this.bdds;
    const chart = this.charts.find((each) => each === register);
    const ties = [...this.#contacts].flatMap(([each, { stage, tag, before }]) =>
      stage === chart?.stage && read.has(each)
        ? same(
            variable(each),
            chart.states.where(({ tags }) => tags.has(tag), !before),
          )
        : [],
    );
    const starts = (chart?.starting ?? []).flatMap(([each, steps]) =>
      read.has(each) ? same(variable(each), steps) : [],
    );
    return and(register.moves, ...ties, ...starts);
  }

  /** These charts, and those whose contacts they or `set` read. */
  widened(charts: readonly ChartRegister[], set: Bdd[]): ChartRegister[] {
    const read = [...set, ...charts.map(({ moves }) => moves)].flatMap((each) => [...this.bdds.support(each)]);
    const stages = new Set(read.map((variable) => this.#contacts.get(variable)?.stage));
    return this.charts.filter((chart) => charts.includes(chart) || stages.has(chart.stage));
  }

  /** The steps in which exactly these inputs are on, whatever those that are `free` do. */
  under(on: ReadonlySet<InputName>, free: readonly InputName[] = []): Bdd {
    const { and, not, variable } = this.bdds;
    const fixed = [...this.inputs].filter(([name]) => !free.includes(name));
    return and(...fixed.map(([name, each]) => (on.has(name) ? variable(each) : not(variable(each)))));
  }

  readonly #setOf: (source: Source) => Bdd = remembered((source: Source) => {
    if (typeof source === 'function') return whereTrue(this.bdds, this.#setOf, source);
    const variable = this.take(1, typeof source === 'string' ? this.#band : source.stage.index + 1);
    if (typeof source === 'string') this.inputs.set(source, variable);
    else this.#contacts.set(variable, source);
    return this.bdds.variable(variable);
  });

  /** As a second look sees it, when "before" has caught up with "now". */
  #settled(set: Bdd): Bdd {
    return this.bdds.substitute(set, (variable) => {
      const contact = this.#contacts.get(variable);
      return contact && this.#setOf(contact.stage.is(contact.tag));
    });
  }

  #table(stage: Stage, restarts: ChartState[]): ChartRegister {
    const { bdds } = this;
    const { and, or } = bdds;
    this.#band = stage.index + 1;
    const dueOf = new Map<StageTimer, number>();
    const due = remembered((timer: Timer) => {
      // The next variable says that it starts.
      const variable = this.take(2);
      dueOf.set(stage.timer(timer), variable);
      return bdds.variable(variable);
    });
    const setOf = (asked: Source | Timer) =>
      typeof asked === 'object' && 'delay' in asked ? due(asked) : this.#setOf(asked);
    const reached = new Set([stage.chart.initial, ...restarts]);
    const rows: { from: ChartState; outcomes: [Step | undefined, Bdd][] }[] = [];
    // A Set's iterator takes in what is added meanwhile, which makes it the queue.
    for (const from of reached) {
      const outcomes = outcomesOf(bdds, setOf, (ask) => {
        try {
          return stage.step(from, ask, ask);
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

    const starting = [...dueOf].map(([{ timer }, due]): [number, Bdd] => [
      due + 1,
      steps((step) => step?.started.includes(timer)),
    ]);
    const timers = [...dueOf].map(([{ timer }, variable]) => ({
      length: timer.delay,
      due: due(timer),
      starts: bdds.variable(variable + 1),
      runsAfter: states.where((state) => state.timers.includes(timer), true),
    }));

    const initial = states.is(stage.chart.initial, false);
    const restarted = states.where((state) => restarts.includes(state), false);
    return {
      stage,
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
