import { type AnyMachineSnapshot, type AnyStateMachine, type AnyStateNode, type StateValue, transition } from 'xstate';
import type { DelayName } from '../charts/delays.js';
import type { Statechart } from '../charts/notation.js';

/** Says whether one of a chart's conditions holds. */
export type Holds = (condition: string) => boolean;

export interface Timer {
  /** The event that XState expects when the timer runs out. */
  event: string;
  delay: DelayName;
}

/** One configuration of a chart. There is one object for each, so they compare by identity. */
export interface ChartState {
  index: number;
  value: StateValue;
  /** The active leaf states, as dotted paths. */
  paths: string[];
  /** Those leaf states and every state that holds one, but not the root. */
  nodes: readonly AnyStateNode[];
  tags: ReadonlySet<string>;
  timers: readonly Timer[];
}

export interface Step {
  to: ChartState;
  /** The timers that start from zero, because their states have just been entered. */
  started: readonly Timer[];
}

/** The conditions that the guards asked about, in order, and where each answer led. */
interface Decision {
  condition?: string;
  yes?: Decision;
  no?: Decision;
  step?: Step;
}

const STEPPERS = new WeakMap<Statechart, Stepper>();

/**
 * Steps one machine with XState's pure transition function, so there is no actor that could die with its outputs on.
 * A pure function always gives the same answer, so each is kept: a step that was seen before costs a few lookups.
 */
export class Stepper {
  readonly initial: ChartState;
  readonly #states = new Map<string, ChartState>();
  readonly #timers = new Map<string, Timer>();
  readonly #decisions: Map<Timer | undefined, Decision>[] = [];

  constructor(readonly machine: AnyStateMachine) {
    this.initial = this.stateOf({});
  }

  /** Every copy of a chart shares one stepper, and so what it has learnt. */
  static of(machine: Statechart): Stepper {
    const stepper = STEPPERS.get(machine) ?? new Stepper(machine);
    STEPPERS.set(machine, stepper);
    return stepper;
  }

  /** The state that XState's `value` describes. A region that it leaves out is as it starts. */
  stateOf(value: StateValue): ChartState {
    return this.#states.get(keyOf(value)) ?? this.#stateOf(this.machine.resolveState({ value, context: {} }));
  }

  /** The state in which this dotted path is active. */
  stateAt(path: string): ChartState {
    const [leaf = '', ...ancestors] = path.split('.').reverse();
    return this.stateOf(ancestors.reduce<StateValue>((inner, key) => ({ [key]: inner }), leaf));
  }

  /** Settles the chart under the present conditions, after `timer` if one has run out. */
  step(from: ChartState, holds: Holds, timer?: Timer): Step {
    let decision = this.#decisions[from.index]?.get(timer);
    while (decision?.condition) decision = holds(decision.condition) ? decision.yes : decision.no;
    return decision?.step ?? this.#decide(from, holds, timer);
  }

  #decide(from: ChartState, holds: Holds, timer: Timer | undefined): Step {
    const asked = new Map<string, boolean>();
    // A condition is worked out only when a guard asks for it, which shows what the step depends on.
    const levelOf = (_: object, condition: string) => {
      const answer = asked.get(condition) ?? holds(condition);
      asked.set(condition, answer);
      return Number(answer);
    };
    const context = { inputs: new Proxy({}, { get: levelOf }) };
    const before = this.machine.resolveState({ value: from.value, context });
    const [after, actions] = transition(this.machine, before, { type: timer?.event ?? 'scan' });
    const to = this.#stateOf(after);
    const raised = actions.flatMap(({ type, params }) =>
      type === 'xstate.raise' ? [(params as { id: string }).id] : [],
    );
    const step = { to, started: to.timers.filter(({ event }) => raised.includes(event)) };

    const roots = this.#decisions[from.index] ?? new Map<Timer | undefined, Decision>();
    this.#decisions[from.index] = roots;
    let decision = roots.get(timer) ?? {};
    roots.set(timer, decision);
    for (const [condition, answer] of asked) {
      const branch = answer ? 'yes' : 'no';
      decision.condition = condition;
      decision[branch] ??= {};
      decision = decision[branch];
    }
    decision.step = step;
    return step;
  }

  #stateOf({ value, tags }: AnyMachineSnapshot): ChartState {
    const known = this.#states.get(keyOf(value));
    if (known) return known;
    const paths = leafPaths(value).sort();
    const nodes = [...new Set(paths.flatMap((path) => nodesAlong(this.machine.root, path.split('.'))))];
    const timers = nodes.flatMap(({ after }) =>
      after.map(({ eventType, delay }) => this.#timer(eventType, delay as DelayName)),
    );
    const state = { index: this.#states.size, value, paths, nodes, tags, timers };
    this.#states.set(keyOf(value), state);
    return state;
  }

  #timer(event: string, delay: DelayName): Timer {
    const timer = this.#timers.get(event) ?? { event, delay };
    this.#timers.set(event, timer);
    return timer;
  }
}

function nodesAlong(parent: AnyStateNode, [key = '', ...rest]: string[]): AnyStateNode[] {
  const node = parent.states[key];
  return node ? [node, ...nodesAlong(node, rest)] : [];
}

const keyOf = (value: StateValue) => leafPaths(value).sort().join();

function leafPaths(value: StateValue | undefined): string[] {
  if (typeof value === 'string') return [value];
  return Object.entries(value ?? {}).flatMap(([key, child]) => leafPaths(child).map((path) => `${key}.${path}`));
}
