import type { InputName } from '../../base/signals/names.js';
import type { Chart, ChartState, Step, Timer } from './chart.js';

/** A tag of one stage: as it stands in this pass, or as it stood `before` it. */
export interface Contact {
  stage: Stage;
  tag: string;
  before: boolean;
}

/** A condition made of others. It reads them through `on`, so that `verify` can follow what it depends on. */
export type Wire = (on: Reader) => boolean;
export type Source = InputName | Contact | Wire;
export type Reader = (source: Source) => boolean;

/** Every chart's state, in the order of the stages. */
export type State = readonly ChartState[];

/** A timer of one stage. There is one object for each, so they compare by identity. */
export interface StageTimer {
  stage: Stage;
  timer: Timer;
}

/** A chart in its place in the pass. It sees earlier stages as they now are, and later ones only as they were. */
export class Stage<Condition extends string = string> {
  index = -1;
  #wiring: Partial<Record<string, Source>> = {};
  readonly #contacts = new Map<string, Contact>();
  readonly #timers = new Map<Timer, StageTimer>();

  constructor(
    readonly name: string,
    readonly chart: Chart<Condition>,
  ) {}

  /** A condition that is not named here is the input of that name. */
  wire(wiring: Record<Exclude<Condition, InputName>, Source> & Partial<Record<Condition, Source>>): this {
    this.#wiring = wiring;
    return this;
  }

  readonly is = (tag: string): Contact => this.#contact(tag, false);
  readonly was = (tag: string): Contact => this.#contact(tag, true);

  timer(timer: Timer): StageTimer {
    const found = this.#timers.get(timer) ?? { stage: this, timer };
    this.#timers.set(timer, found);
    return found;
  }

  /** Inputs come first. Then each timer that is `due` runs out, unless they have ended or restarted it. */
  step(from: ChartState, on: Reader, due?: (timer: Timer) => boolean): Step {
    const holds = (condition: string) => on(this.#wiring[condition] ?? (condition as InputName));
    let step = this.chart.step(from, holds);
    for (const timer of due ? from.timers : []) {
      if (!step.to.timers.includes(timer) || step.started.includes(timer) || !due?.(timer)) continue;
      const { to, started } = this.chart.step(step.to, holds, timer);
      const earlier = step.started;
      step = { to, started: to.timers.filter((each) => started.includes(each) || earlier.includes(each)) };
    }
    return step;
  }

  #contact(tag: string, before: boolean): Contact {
    const key = `${tag} ${before}`;
    const found = this.#contacts.get(key) ?? { stage: this, tag, before };
    this.#contacts.set(key, found);
    return found;
  }
}

export type Input = (signal: InputName) => boolean;

/** Reads sources under one set of inputs, working each wire out once. */
export function readerOf(input: Input, now: State, before: State = now): Reader {
  const known = new Map<Wire, boolean>();
  const on: Reader = (source) => {
    if (typeof source === 'string') return input(source);
    if (typeof source === 'object')
      return (source.before ? before : now)[source.stage.index]?.tags.has(source.tag) ?? false;
    let made = known.get(source);
    made ??= source(on);
    known.set(source, made);
    return made;
  };
  return on;
}

/** Settles every chart under the inputs, as the timers that are `due` run out. */
export function advance(stages: readonly Stage[], before: State, input: Input, due: readonly StageTimer[] = []) {
  const state = [...before];
  const on = readerOf(input, state, before);
  const started: StageTimer[] = [];
  for (const stage of stages) {
    const isDue = due.length ? (timer: Timer) => due.includes(stage.timer(timer)) : undefined;
    const step = stage.step(before[stage.index] ?? stage.chart.initial, on, isDue);
    state[stage.index] = step.to;
    for (const timer of step.started) started.push(stage.timer(timer));
  }
  return { state: state as State, started };
}

export const allOf =
  (...sources: Source[]): Wire =>
  (on) =>
    sources.every(on);
export const anyOf =
  (...sources: Source[]): Wire =>
  (on) =>
    sources.some(on);
export const not =
  (source: Source): Wire =>
  (on) =>
    !on(source);
