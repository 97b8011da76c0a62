// The door logic. Inputs and the time go in, and outputs come out. It does no I/O and reads no clock, so the same
// controller runs on hardware, in virtual time, and in an XState actor.
//
//   const controller = new Controller(settings);
//   controller.update(0, { STALE: 0, LAT: 1, DOOR_CLOSED_1: 1 }).outputs; // { ZSR: 1, PADC: 1, ATC: 1 }
//
// An update scans the statecharts, works out the equations, and passes what they want through the gate.

import type { StateValue } from 'xstate';
import { CLOSES, type ControlSettings, orderedDoors } from '../base/platform/settings.js';
import {
  type Bit,
  type InputName,
  inputNames,
  type Levels,
  type OutputName,
  type SignalName,
} from '../base/signals/names.js';
import { lengthOf } from './charts/delays.js';
import { gate, type Veto } from './gate.js';
import { type Invariant, invariantsFor } from './invariants.js';
import { restored } from './latches.js';
import { Logic } from './scan/logic.js';
import type { ChartTimer } from './scan/scan.js';
import { type Situation, Situations } from './scan/situation.js';

interface RunningTimer {
  of: ChartTimer;
  since: number;
  at: number;
}

export interface Reaction {
  /** The outputs that change, after the gate. Those that go off come first. */
  outputs: Levels<OutputName>;
  vetoes: Veto[];
}

/** All that a controller remembers, as plain data. */
export interface Memory {
  inputs: Record<InputName, Bit>;
  /** Each chart's state, by the chart's name. */
  charts: Record<string, StateValue>;
  timers: { chart: string; event: string; since: number; at: number }[];
}

export class Controller {
  readonly logic: Logic;
  readonly #situations: Situations;
  readonly #invariants: readonly Invariant[];
  /** Where each input is in `#levels`. The first place holds the way of closing. */
  readonly #places: ReadonlyMap<string, number>;
  readonly #levels: Buffer;
  #situation: Situation;
  /** `#levels` as text, by which a scan that has been made before is found. */
  #key = '';
  /** The timer that runs out soonest comes first. */
  #timers: RunningTimer[] = [];
  #on: ReadonlySet<OutputName> = new Set();

  /** `settings.close` and `settings.timing` may be changed between updates. `latched` are from before a restart. */
  constructor(
    private readonly settings: ControlSettings,
    latched: readonly string[] = [],
  ) {
    this.logic = new Logic(settings);
    this.#situations = new Situations(this.logic, this.input);
    this.#situation = this.#situations.unscanned(restored(this.logic, latched));
    this.#invariants = invariantsFor(settings.doors, orderedDoors(settings));
    this.#places = new Map(inputNames(settings.doors).map((signal, index) => [signal, index + 1]));
    this.#levels = Buffer.alloc(this.#places.size + 1);
    // Rule 20: the inputs are stale until the controller is told otherwise.
    this.#set({ STALE: 1 });
  }

  readonly input = (signal: SignalName): boolean => this.#levels[this.#places.get(signal) ?? -1] === 1;

  get situation(): Situation {
    return this.#situation;
  }

  /** The outputs that are on, after the gate. */
  get on(): ReadonlySet<OutputName> {
    return this.#on;
  }

  /** When `update` must next be called even if no input changes. */
  get deadline(): number {
    return this.#timers[0]?.at ?? Number.POSITIVE_INFINITY;
  }

  /** When a timer runs out. It may be the timer of another controller of the same platform. */
  dueAt({ chart, timer }: ChartTimer): number | undefined {
    return this.#timers.find(({ of }) => of.chart.index === chart.index && of.timer === timer)?.at;
  }

  /** When the dwell's count began, while it runs. */
  get dwellBeganAt(): number | undefined {
    return this.#timers.find(({ of }) => of.timer.delay === 'dwell')?.since;
  }

  /** Gives the running count the dwell that the settings now have. */
  retimeDwell(): void {
    for (const timer of this.#timers) {
      const { delay } = timer.of.timer;
      if (delay === 'dwell' || delay === 'steadyLamp') timer.at = timer.since + lengthOf(delay, this.settings.timing);
    }
    this.#timers.sort((a, b) => a.at - b.at);
  }

  /** An input that changes at the very moment a timer runs out comes first. */
  update(now: number, changes: Levels<InputName> = {}): Reaction {
    while (this.deadline < now) this.#scan(this.deadline);
    this.#set(changes);
    do this.#scan(now);
    while (this.deadline <= now);

    // A scan's result may have been remembered. The gate's never is, so it also guards against a fault in that memory.
    const { allowed: on, vetoes } = gate(this.#invariants, this.input, this.#situation.wanted);
    const outputs: Levels<OutputName> = {};
    const dropped: OutputName[] = [];
    for (const output of this.#on) if (!on.has(output)) dropped.unshift(output);
    for (const output of dropped) outputs[output] = 0;
    for (const output of on) if (!this.#on.has(output)) outputs[output] = 1;
    this.#on = on;
    return { outputs, vetoes };
  }

  save(): Memory {
    const { state } = this.#situation;
    return {
      inputs: Object.fromEntries(
        [...this.#places].map(([name, place]) => [name, this.#levels[place]]),
      ) as Memory['inputs'],
      charts: Object.fromEntries(this.logic.charts.map(({ name, index }) => [name, state[index]?.value ?? {}])),
      timers: this.#timers.map(({ of, since, at }) => ({ chart: of.chart.name, event: of.timer.event, since, at })),
    };
  }

  /** Goes back to what `save` gave. Every output is then off until the next update. */
  load({ inputs, charts, timers }: Memory): void {
    const state = this.logic.charts.map(({ name, stepper }) => stepper.stateOf(charts[name] ?? {}));
    this.#situation = this.#situations.unscanned(state);
    this.#on = new Set();
    this.#set(inputs);
    this.#timers = timers.flatMap(({ chart: name, event, since, at }) => {
      const chart = this.logic.charts.find((each) => each.name === name);
      const timer = chart && state[chart.index]?.timers.find((each) => each.event === event);
      return timer ? { of: chart.timer(timer), since, at } : [];
    });
  }

  #set(changes: Levels<InputName>): void {
    for (const signal in changes) {
      const place = this.#places.get(signal);
      if (place) this.#levels[place] = changes[signal as InputName] ? 1 : 0;
    }
    this.#levels[0] = CLOSES.indexOf(this.settings.close);
    this.#key = this.#levels.toString('latin1');
  }

  /** A timer that follows another counts from that one's deadline, so a late wake-up does not stretch the dwell. */
  #scan(now: number): void {
    const due = this.deadline > now ? [] : this.#timers.filter(({ at }) => at <= now).map(({ of }) => of);
    const { to, started } = this.#situations.move(this.#situation, this.#key, due);
    this.#situation = to;
    if (!this.#timers.length && !started.length) return;
    const timers = this.#timers.filter(
      ({ of }) => to.state[of.chart.index]?.timers.includes(of.timer) && !started.includes(of),
    );
    for (const of of started) timers.push({ of, since: now, at: now + lengthOf(of.timer.delay, this.settings.timing) });
    this.#timers = timers.length > 1 ? timers.sort((a, b) => a.at - b.at) : timers;
  }
}
