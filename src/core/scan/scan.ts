// One scan: every chart settles in turn under the present inputs, as a PLC's program does.

import type { InputName } from '../../base/signals/names.js';
import type { ChartState, Step, Stepper, Timer } from './stepper.js';

/** One tag of one chart, which an equation reads as it would a relay's contact. */
export interface Contact {
  kind: 'contact';
  chart: Chart;
  tag: string;
  /** Only a contact that reads the state before this scan has this. It is the same contact, as it now is. */
  now?: Contact;
}

/** Part of an equation, at one door if it needs one. */
export interface Junction {
  kind: 'all' | 'any' | 'none';
  parts: Circuit[];
  /** The last reader to work it out, and what that reader found. */
  readBy: Reader | undefined;
  level: boolean;
}

/** A setting of the rig. The way of closing can change between two scans. */
export interface Setting {
  kind: 'setting';
  holds(): boolean;
}

/** An equation's term, laid out for one platform's doors. */
export type Circuit = InputName | Contact | Junction | Setting;
export type Reader = (circuit: Circuit) => boolean;
export type Inputs = (signal: InputName) => boolean;

/** Every chart's state, in the order of the scan. */
export type State = readonly ChartState[];

/** A timer of one chart. There is one object for each, so they compare by identity. */
export interface ChartTimer {
  chart: Chart;
  timer: Timer;
}

/** A statechart in its place in one platform's scan. Each drive and each door has its own copies of some. */
export class Chart {
  /** What each of its conditions is wired to. */
  readonly conditions = new Map<string, Circuit>();
  readonly #timers = new Map<Timer, ChartTimer>();

  constructor(
    /** The trace's name for it, such as `psd` or `drive17`. */
    readonly name: string,
    readonly index: number,
    readonly stepper: Stepper,
  ) {}

  timer(timer: Timer): ChartTimer {
    const found = this.#timers.get(timer) ?? { chart: this, timer };
    this.#timers.set(timer, found);
    return found;
  }

  /** The inputs act first. Then each timer that is `due` runs out, unless they have ended or restarted it. */
  step(from: ChartState, on: Reader, due?: (timer: Timer) => boolean): Step {
    const holds = (condition: string) => on(this.conditions.get(condition) as Circuit);
    let step = this.stepper.step(from, holds);
    for (const timer of due ? from.timers : []) {
      if (!step.to.timers.includes(timer) || step.started.includes(timer) || !due?.(timer)) continue;
      const { to, started } = this.stepper.step(step.to, holds, timer);
      const earlier = step.started;
      step = { to, started: to.timers.filter((each) => started.includes(each) || earlier.includes(each)) };
    }
    return step;
  }
}

/** The controller and `verify` both work out the equations with this. */
export function conducts(circuit: Junction | Setting, on: Reader): boolean {
  if (circuit.kind === 'setting') return circuit.holds();
  if (circuit.kind === 'all') return circuit.parts.every(on);
  return circuit.parts.some(on) === (circuit.kind === 'any');
}

/** Reads circuits under one set of inputs, without working a junction out twice running. */
export function readerOf(input: Inputs, now: State, before: State = now): Reader {
  const on: Reader = (circuit) => {
    if (typeof circuit === 'string') return input(circuit);
    if (circuit.kind === 'contact')
      return (circuit.now ? before : now)[circuit.chart.index]?.tags.has(circuit.tag) ?? false;
    if (circuit.kind === 'setting') return circuit.holds();
    if (circuit.readBy !== on) {
      circuit.level = conducts(circuit, on);
      circuit.readBy = on;
    }
    return circuit.level;
  };
  return on;
}

/** Settles every chart under the inputs, as the timers that are `due` run out. */
export function scan(charts: readonly Chart[], before: State, input: Inputs, due: readonly ChartTimer[] = []) {
  const state = [...before];
  const on = readerOf(input, state, before);
  const started: ChartTimer[] = [];
  for (const chart of charts) {
    const isDue = due.length ? (timer: Timer) => due.includes(chart.timer(timer)) : undefined;
    const step = chart.step(before[chart.index] ?? chart.stepper.initial, on, isDue);
    state[chart.index] = step.to;
    for (const timer of step.started) started.push(chart.timer(timer));
  }
  return { state: state as State, started };
}
