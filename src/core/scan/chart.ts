import { type AnyMachineSnapshot, initialTransition, type StateValue, transition } from 'xstate';
import type { DelayName } from '../../base/platform/settings.js';
import type { ChartContext, Statechart } from '../charts/notation.js';

export interface Timer {
  /** The event that XState expects when it runs out. */
  event: string;
  delay: DelayName;
}

/** One configuration of a chart. There is one object for each, so they compare by identity. */
export interface ChartState {
  index: number;
  value: StateValue;
  /** The active leaf states, as dotted paths. */
  paths: string[];
  tags: ReadonlySet<string>;
  timers: readonly Timer[];
}

export interface Step {
  to: ChartState;
  /** Those of `to.timers` that start from nought, their state having just been entered. */
  started: readonly Timer[];
}

/** The conditions that the guards asked about, in order, and where each answer led. */
interface Decision {
  condition?: string;
  yes?: Decision;
  no?: Decision;
  step?: Step;
}

/**
 * Runs a machine through XState's pure transition function. There is no actor to die, and no action to miss.
 * The function is pure, so each answer is kept: a step seen before costs a few lookups.
 */
export class Chart<Condition extends string = string> {
  readonly initial: ChartState;
  readonly #states = new Map<string, ChartState>();
  readonly #timers = new Map<string, Timer>();
  readonly #decisions: Map<Timer | undefined, Decision>[] = [];

  constructor(readonly machine: Statechart<Condition>) {
    this.initial = this.#stateOf(initialTransition(machine)[0]);
  }

  /** The state in which `path` is active, and every other region is as it starts. */
  stateAt(path: string): ChartState {
    const value = path
      .split('.')
      .reduceRight<StateValue | undefined>((inner, key) => (inner ? { [key]: inner } : key), undefined);
    return this.#stateOf(this.machine.resolveState({ value: value ?? {}, context: {} }));
  }

  /** Settles the chart under the present conditions, after `timer` if one has run out. */
  step(from: ChartState, holds: ChartContext['holds'], timer?: Timer): Step {
    let decision = this.#decisions[from.index]?.get(timer);
    while (decision?.condition) decision = holds(decision.condition) ? decision.yes : decision.no;
    return decision?.step ?? this.#decide(from, holds, timer);
  }

  #decide(from: ChartState, holds: ChartContext['holds'], timer: Timer | undefined): Step {
    const asked = new Map<string, boolean>();
    const context: ChartContext = {
      holds: (condition) => {
        const answer = asked.get(condition) ?? holds(condition);
        asked.set(condition, answer);
        return answer;
      },
    };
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

  #stateOf(snapshot: AnyMachineSnapshot): ChartState {
    const paths = leafPaths(snapshot.value).sort();
    const key = paths.join();
    const state = this.#states.get(key) ?? {
      index: this.#states.size,
      value: snapshot.value,
      paths,
      tags: snapshot.tags,
      timers: this.#timersIn(paths),
    };
    this.#states.set(key, state);
    return state;
  }

  #timersIn(paths: string[]): Timer[] {
    const timers = new Set<Timer>();
    for (const path of paths) {
      let node = this.machine.root;
      for (const key of path.split('.')) {
        node = node.states[key] ?? node;
        for (const { eventType: event, delay } of node.after) {
          const timer = this.#timers.get(event) ?? { event, delay: delay as DelayName };
          this.#timers.set(event, timer);
          timers.add(timer);
        }
      }
    }
    return [...timers];
  }
}

function leafPaths(value: StateValue | undefined): string[] {
  if (typeof value === 'string') return [value];
  return Object.entries(value ?? {}).flatMap(([key, child]) => leafPaths(child).map((path) => `${key}.${path}`));
}
